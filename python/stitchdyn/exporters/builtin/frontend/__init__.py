"""From Modelica files to a `FlatModel`. Only this package knows rumoca."""
