"""How far a needle may be bent, and how fast it may sew."""

from typing import NamedTuple

from stitchdyn.studies.needle.case import NeedleCase
from stitchdyn.studies.needle.decay import FreeDecay


class Limits(NamedTuple):
    """What one needle allows in the case's stitch."""

    allowable_deflection: float
    settling_time: float | None  # None if it never settles
    max_speed: float | None  # None if it never settles, or never needs to


def find_limits(case: NeedleCase, decay: FreeDecay) -> Limits:
    """The limits of the needle whose decay is given, which need not be the case's own."""
    stress_per_metre = float(decay.modes.beam.stresses(1.0).stress.max())
    settling_time = decay.at().settling_time(case.stitch.clearance)
    return Limits(
        case.needle.allowable_stress / stress_per_metre,
        settling_time,
        case.stitch.free_angle / settling_time if settling_time else None,
    )
