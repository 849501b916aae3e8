"""The built-in exporter: Modelica to C to an FMU, with no OpenModelica."""

from pathlib import Path

RUNTIME = Path(__file__).with_name("runtime")
