"""Fewer points for a plot, with every peak kept."""

import numpy as np
from numpy.typing import NDArray

MOST_POINTS = 6000


def points_to_keep(
    x: NDArray[np.float64], y: NDArray[np.float64], most: int = MOST_POINTS
) -> NDArray[np.intp]:
    """Sorted indices of at most `most` points that have the outline of the whole curve.

    Each stretch of the curve keeps its lowest and highest point on both axes, so a drawing
    keeps its extent as a signal does its peaks, and one missing point, so a gap stays a gap.
    """
    count = len(y)
    if count <= most:
        return np.arange(count)
    length = -(-count // ((most - 2) // 5))
    starts = np.arange(0, count, length)
    stretches = np.minimum(starts[:, None] + np.arange(length), count - 1)
    missing = ~(np.isfinite(x) & np.isfinite(y))[stretches]
    picks = [missing.argmax(axis=1)]
    for values in (x[stretches], y[stretches]):
        picks.append(np.where(missing, np.inf, values).argmin(axis=1))
        picks.append(np.where(missing, -np.inf, values).argmax(axis=1))
    return np.union1d(starts + np.array(picks), [0, count - 1])


def scatter_to_keep(
    x: NDArray[np.float64], y: NDArray[np.float64], most: int = MOST_POINTS
) -> NDArray[np.intp]:
    """An even sample of a cloud of points, and its extremes. An outline would hollow it out."""
    outline = points_to_keep(x, y, 7)
    sample = np.linspace(0, len(y) - 1, min(len(y), most - len(outline)))
    return np.union1d(sample.round().astype(np.intp), outline)
