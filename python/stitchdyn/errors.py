"""What can go wrong. Each message says what is wrong, where, and what to do."""


class StitchdynError(Exception):
    """Base of every error that stitchdyn raises on purpose."""


class InputError(StitchdynError, ValueError):
    """A case, a table, an archive or an argument cannot be used as given."""


class BuildError(StitchdynError):
    """A Modelica model could not be made into an FMU."""


class SimulationError(StitchdynError):
    """A simulation did not reach its end."""
