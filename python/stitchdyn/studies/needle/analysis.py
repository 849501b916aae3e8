"""The needle study: metrics and checks."""

import math
from functools import partial

from stitchdyn.errors import InputError
from stitchdyn.studies.constants import RPM
from stitchdyn.studies.needle.beam import Beam
from stitchdyn.studies.needle.case import NeedleCase
from stitchdyn.studies.needle.decay import FreeDecay, damping_from_decay
from stitchdyn.studies.needle.details import details
from stitchdyn.studies.needle.feed import feed_advance
from stitchdyn.studies.needle.limits import Limits, find_limits
from stitchdyn.studies.needle.measures import MEASURES, REPORTED_MODES
from stitchdyn.studies.needle.modes import Modes, find_modes
from stitchdyn.studies.study import Check, Findings


def analyse_at(case: NeedleCase, speed: float) -> Findings:
    """The case's needle at a main-shaft speed. At zero, no next penetration comes."""
    beam = case.needle.beam()
    modes = find_modes(beam)
    identified = _identified_damping(case, modes)
    damping = (identified or 0.0) if case.needle.damping is None else case.needle.damping
    decay = FreeDecay.released(modes, damping, case.stitch.deflection)
    limits = find_limits(beam, damping, case.needle.allowable_stress, case.stitch)
    free_time = case.stitch.free_angle / speed if speed > 0 else None
    residual = None if free_time is None else decay.at().peak_after(free_time)
    stress = beam.stresses(case.stitch.deflection).stress
    frequencies = modes.angular_frequencies.tolist()
    metrics = {
        **limits._asdict(),
        "residual_amplitude": residual,
        "free_time": free_time,
        "root_stress": float(stress[0]),
        "peak_stress": float(stress.max()),
        "point_force": beam.stiffness * case.stitch.deflection,
        **_feed_metrics(case, limits, speed),
        "natural_frequency_1": frequencies[0] / math.tau,
        **{f"angular_frequency_{mode}": frequencies[mode - 1] for mode in REPORTED_MODES},
        "damping_ratio_1": damping * frequencies[0] / 2,
        "identified_damping": identified,
    }
    checks = [_stress_check(case, beam, limits), _swing_check(case, speed, residual, limits)]
    return Findings(
        {name: metrics.get(name) for name in MEASURES},
        checks,
        partial(details, case, decay, free_time),
    )


def _identified_damping(case: NeedleCase, modes: Modes) -> float | None:
    if case.observed is None:
        return None
    share = case.visible_swing / case.stitch.deflection
    damping = damping_from_decay(modes, share, case.observed.decay_time)
    if damping is None:
        period = math.tau / modes.angular_frequencies[0]
        raise InputError(
            f"observed.decay_time: no damping stills this needle in "
            f"{case.observed.decay_time * 1e3:.3g} ms, as one swing takes {period * 1e3:.3g} ms; "
            "check the time and its unit"
        )
    return damping


def _feed_metrics(case: NeedleCase, limits: Limits, speed: float) -> dict[str, float | None]:
    stitch = case.stitch
    if stitch.length is None:
        return {}
    angle = feed_advance(
        stitch.feed_law, stitch.length, limits.allowable_deflection, stitch.free_angle
    )
    return {
        "feed_advance_angle": angle,
        "feed_advance_time": angle / speed if speed > 0 else None,
        "feed_time_gain": angle / stitch.free_angle,
    }


def _stress_check(case: NeedleCase, beam: Beam, limits: Limits) -> Check:
    positions, stress = beam.stresses(case.stitch.deflection)
    position = positions[stress.argmax()]
    place = f"{position * 1e3:.3g} mm below the clamp" if position else "at the clamp"
    passed = case.stitch.deflection <= limits.allowable_deflection
    found = (
        f"Bent by {case.stitch.deflection * 1e3:.3g} mm, the needle is stressed to "
        f"{stress.max() / 1e6:.0f} MPa {place}, {'within' if passed else 'over'} the "
        f"{case.needle.allowable_stress / 1e6:.0f} MPa allowed."
    )
    most = f"{limits.allowable_deflection * 1e3:.3g} mm"
    advice = (
        f"It may be bent by up to {most}."
        if passed
        else f"Start the feed later, so that it bends the needle by at most {most}, or use a "
        "thinner or longer blade."
    )
    return Check("needle_stress", passed, f"{found} {advice}")


def _swing_check(case: NeedleCase, speed: float, residual: float | None, limits: Limits) -> Check:
    if residual is None:
        return Check("needle_swing", True, "The main shaft does not turn, so no stitch is made.")
    passed = residual <= case.stitch.clearance
    found = (
        f"At {speed / RPM:.0f} rpm the point still swings {residual * 1e6:.3g} µm at the next "
        f"penetration, {'within' if passed else 'over'} the "
        f"{case.stitch.clearance * 1e6:.4g} µm clearance."
    )
    if limits.settling_time is None:
        advice = "With no damping it never settles: give needle.damping or observed.decay_time."
    elif limits.max_speed is None:
        advice = "It never leaves the clearance, so its swing sets no limit on speed."
    elif passed:
        advice = f"That holds up to {limits.max_speed / RPM:.0f} rpm."
    else:
        advice = (
            f"Stay under {limits.max_speed / RPM:.4g} rpm, bend the needle less, or use a "
            "thicker or shorter blade."
        )
    return Check("needle_swing", passed, f"{found} {advice}")
