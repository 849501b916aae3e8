"""How far a needle may be bent, and how fast it may sew."""

from functools import lru_cache
from typing import NamedTuple

from stitchdyn.studies.needle.beam import Beam
from stitchdyn.studies.needle.case import Stitch
from stitchdyn.studies.needle.decay import FreeDecay
from stitchdyn.studies.needle.modes import find_modes


class Limits(NamedTuple):
    """What one needle allows in one stitch."""

    allowable_deflection: float
    settling_time: float | None  # None if it never settles
    max_speed: float | None  # None if it never settles, or never needs to


@lru_cache(maxsize=64)  # they do not depend on the speed, which sweeps often vary alone
def find_limits(beam: Beam, damping: float, allowable_stress: float, stitch: Stitch) -> Limits:
    """The limits of a needle in a stitch."""
    stress_per_metre = float(beam.stresses(1.0).stress.max())
    point = FreeDecay.released(find_modes(beam), damping, stitch.deflection).at()
    settling_time = point.settling_time(stitch.clearance)
    return Limits(
        allowable_stress / stress_per_metre,
        settling_time,
        stitch.free_angle / settling_time if settling_time else None,
    )
