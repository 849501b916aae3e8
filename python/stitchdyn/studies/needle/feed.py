"""How much earlier the feed may start, if the needle may be bent while it is still in the work."""

import math
from typing import Literal

FeedLaw = Literal["uniform", "harmonic", "cycloidal"]


def _time_share(law: FeedLaw, travel_share: float) -> float:
    """The share of the feed's time in which it makes a share of its travel."""
    if law == "uniform":
        return travel_share
    if law == "harmonic":
        return math.acos(1 - 2 * travel_share) / math.pi
    from scipy.optimize import brentq

    return float(brentq(lambda u: u - math.sin(math.tau * u) / math.tau - travel_share, 0, 1))


def feed_advance(law: FeedLaw, stitch_length: float, deflection: float, free_angle: float) -> float:
    """The main-shaft angle by which the feed may start before the needle leaves the work.

    The feed still ends at the next penetration, and has moved the work by `deflection` when the
    needle leaves. It cannot start before the needle has gone in.
    """
    in_work = math.tau - free_angle
    if deflection >= stitch_length:
        return in_work
    share = _time_share(law, deflection / stitch_length)
    return min(in_work, free_angle * share / (1 - share))
