"""Running FMUs, alone or coupled. Nothing here knows of sewing."""
