"""Running FMUs, alone or coupled. Nothing here knows of sewing."""

TOLERANCE = 1e-6  # the integrators' relative tolerance, unless another is given
