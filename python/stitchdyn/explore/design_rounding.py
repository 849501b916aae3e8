"""Rounding a design to values that can go on a drawing, without breaking its limits."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

from stitchdyn.explore.design_trials import Goal, Judge, Space, Trial, is_logarithmic
from stitchdyn.studies.search import Range, Values

_CORNERS = 32  # tried for each number of digits


def _neighbours(
    variable: Range, value: float, unit: float, digits: int
) -> list[tuple[float, float]]:
    """The round values on either side of one, each after its distance in last places."""
    low, high = variable.bounds
    # A value that is tiny against its range is as good as zero, and earns no digits of its own.
    size = abs(value) if is_logarithmic(variable) else max(abs(value), (high - low) / 100)
    exponent = math.floor(math.log10(size / unit)) - digits + 1
    places = value / unit / 10.0**exponent
    return [
        (abs(count - places), min(max(float(f"{count}e{exponent}") * unit, low), high))
        for count in sorted({math.floor(places), math.ceil(places)})
    ]


def _corners(
    space: Space, values: Values, units: Mapping[str, float], digits: int
) -> Iterator[Values]:
    """The nearest designs whose values all have so many digits, nearest first."""
    corners: list[tuple[float, Values]] = [(0.0, values)]
    for axis in space.axes:
        if isinstance(axis, Range):
            pairs = product(corners, _neighbours(axis, values[axis.name], units[axis.name], digits))
            corners = [(far + step, {**at, axis.name: to}) for (far, at), (step, to) in pairs]
            corners = sorted(corners, key=lambda corner: corner[0])[:_CORNERS]
    return (corner for _, corner in corners)


def rounded(
    judge: Judge,
    goal: Goal,
    space: Space,
    best: Trial,
    units: Mapping[str, float],
    allowance: float,
) -> Trial:
    """The design with the fewest digits, from three, that costs at most `allowance` more.

    `units` has the size in SI of the unit that each variable is to be round in.
    """
    if not best.keeps(goal.limits):
        nearest = judge(next(_corners(space, best.values, units, 3)))
        return nearest if goal.admits(nearest) else best
    for digits in range(3, 8):
        for values in _corners(space, best.values, units, digits):
            trial = judge(values)
            if trial.keeps(goal.limits) and goal.cost(trial) <= goal.cost(best) + allowance:
                return trial
    return best
