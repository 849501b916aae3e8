"""Modelica to FMU. Nothing here knows of sewing."""
