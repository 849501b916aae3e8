"""The search for the clutch, brake and belt that lose the fewest stitches."""

from collections.abc import Iterator

from stitchdyn.errors import InputError
from stitchdyn.studies.bench import Bench
from stitchdyn.studies.drive.analysis import analyse
from stitchdyn.studies.drive.case import DriveCase
from stitchdyn.studies.drive.metrics import MEASURES
from stitchdyn.studies.drive.steady import steady_running
from stitchdyn.studies.search import Figure, Figures, Limit, Range, Search
from stitchdyn.studies.study import Measure


def plan(case: DriveCase, bench: Bench) -> Search[DriveCase]:
    """By default, a design may load the belt and heat the clutch no more than the case does."""
    running = steady_running(case)
    if running is None:
        raise InputError(
            "motor: it cannot carry the machine's load, which no clutch, brake or belt would mend; "
            "fit a stronger motor, or lower belt.ratio"
        )
    return Search(
        variables=list(_variables(case, running.clutch_torque)),
        objective=_figure("stitches_lost"),
        limits=list(_limits(case, analyse(case, bench).metrics)),
        figures=lambda design: analyse(design, bench).metrics,
        trade_off=_figure("peak_belt_torque"),
        budget=900,
        polish=200,
    )


def _figure(name: str) -> Figure:
    return Figure(name, MEASURES[name])


def _variables(case: DriveCase, load: float) -> Iterator[Range]:
    table, clutch, brake = case.design, case.clutch.torque, case.brake.torque
    # A clutch or a brake that is far too weak is no guide to the size of a good one.
    clutch_size = max(clutch, 2 * load)
    brake_size = max(brake, clutch_size / 2)
    yield Range(
        "clutch.torque",
        Measure("Clutch's torque", "N*m"),
        table.clutch_torque or (clutch_size / 3, 3 * clutch_size),
        clutch,
        log=True,
        key="design.clutch_torque",
    )
    yield Range(
        "brake.torque",
        Measure("Brake's torque", "N*m"),
        table.brake_torque or (brake_size / 3, 3 * brake_size),
        brake,
        log=True,
        key="design.brake_torque",
    )
    if case.model != "rigid" and (stiffness := case.belt.stiffness) is not None:
        yield Range(
            "belt.stiffness",
            Measure("Belt's stiffness", "N*m/rad"),
            table.belt_stiffness or (stiffness / 4, 4 * stiffness),
            stiffness,
            log=True,
            key="design.belt_stiffness",
        )


def _limits(case: DriveCase, present: Figures) -> Iterator[Limit]:
    table = case.design
    for name, given, key in (
        ("belt_load_factor", table.max_belt_load_factor, "design.max_belt_load_factor"),
        ("belt_load_factor_braking", table.max_belt_load_factor, "design.max_belt_load_factor"),
        ("clutch_energy", table.max_clutch_energy, "design.max_clutch_energy"),
    ):
        if (value := present[name]) is not None:
            yield Limit(_figure(name), "at most", given or value, key)

    # A better design must also pass the checks.
    motor = case.motor.characteristic
    yield Limit(
        _figure("lowest_motor_speed"), "at least", motor.breakdown_speed, scale=motor.top_speed
    )
    if case.model != "rigid":
        margin = case.limits.resonance_margin
        yield Limit(_figure("resonance_margin"), "at least", margin, "limits.resonance_margin", 1.0)
