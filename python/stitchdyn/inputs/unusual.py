"""Warnings for values that are valid, but more likely a slip of the unit."""

import warnings

from stitchdyn.inputs.keys import list_keys
from stitchdyn.inputs.quantities import Usual
from stitchdyn.inputs.schema import Case


class InputWarning(UserWarning):
    """A value is far outside its usual range."""


def warn_of_unusual_values(case: Case) -> None:
    """Issue an `InputWarning` for each such value. Zero is never one."""
    where = f"{case.origin.name}: " if case.origin else ""
    for key in list_keys(case):
        if key.unit is None or not isinstance(key.value, float) or key.value == 0:
            continue
        own = key.slot.marker(Usual)
        usual = (own.low, own.high) if own else key.unit.usual
        if usual and not usual[0] <= abs(key.value) <= usual[1]:
            low, high = (float(f"{key.unit.in_shown(end):.2g}") for end in usual)
            span = f"{low:g} to {high:g} {key.unit.shown}".strip()
            bare = f" (a bare number is in {key.unit.si})" if key.unit.si else ""
            # Raised from this one line, so that Python shows each message once.
            warnings.warn(
                f"{where}{key.name}: {key.text} is far outside the usual {span}; "
                f"check its unit{bare}",
                InputWarning,
                stacklevel=1,
            )
