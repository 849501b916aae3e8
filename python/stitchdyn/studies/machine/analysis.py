"""The whole machine's metrics and checks."""

from stitchdyn.simulation.transient import Transient
from stitchdyn.studies.bench import Bench
from stitchdyn.studies.constants import RPM
from stitchdyn.studies.drive.setup import LONGEST_STOP
from stitchdyn.studies.machine.case import MachineCase
from stitchdyn.studies.machine.details import machine_details
from stitchdyn.studies.machine.seam import PEAKS, sew
from stitchdyn.studies.machine.setup import coupled_setup, default_step
from stitchdyn.studies.needle.analysis import analyse_at
from stitchdyn.studies.needle.measures import MEASURES as NEEDLE_MEASURES
from stitchdyn.studies.study import Check, Findings, Measure

_LONGEST_STEP = 2  # times the default; the peaks are then within about 0.5 %
_NEEDLE_METRICS = ("residual_amplitude", "settling_time", "max_speed")

MEASURES = {
    "stitches": Measure("Stitches sewn"),
    "seam_time": Measure("Time until the main shaft stops", "s"),
    "highest_speed": Measure("Highest speed of the main shaft", "rad/s", "rpm"),
    "head_peak_displacement": Measure("Peak displacement of the head", "m", "um"),
    "table_peak_displacement": Measure("Peak displacement of the table", "m", "um"),
    "head_peak_velocity": Measure("Peak velocity of the head", "m/s", "mm/s"),
    "table_peak_velocity": Measure("Peak velocity of the table", "m/s", "mm/s"),
    "floor_peak_force": Measure("Peak force on the floor, without the weight", "N"),
    **{
        f"needle_{name}": measure._replace(label=f"Needle: {measure.label.lower()}")
        for name, measure in NEEDLE_MEASURES.items()
        if name in _NEEDLE_METRICS
    },
}


def analyse(case: MachineCase, bench: Bench) -> Findings:
    """Sew the seam, and check the needle at its highest speed."""
    coupling = coupled_setup(case, bench)
    seam = sew(case, coupling, bench)
    peaks = {name: extremes.peak for name, extremes in zip(PEAKS, seam.extremes, strict=True)}
    metrics: dict[str, float | None] = dict.fromkeys(MEASURES) | peaks
    if seam.final["drive.stop_time"] >= 0:
        metrics |= {"stitches": seam.final["drive.stitches"], "seam_time": seam.end_time}
    checks = [_seam_check(seam, peaks["highest_speed"])]
    if case.step and case.method == "co-simulation":
        checks.append(_step_check(case.step, default_step(case, **coupling.parts)))
    if case.needle:
        needle = analyse_at(case.needle, peaks["highest_speed"])
        metrics |= {f"needle_{name}": needle.metrics[name] for name in _NEEDLE_METRICS}
        checks += needle.checks
    return Findings(metrics, checks, lambda: machine_details(case, coupling, bench))


def _step_check(step: float, suited: float) -> Check:
    given = f"The step of {step * 1e3:g} ms"
    if step <= _LONGEST_STEP * suited:
        return Check("step", True, f"{given} is short enough for this machine's vibration.")
    advice = f"Leave step out, which makes it {suited * 1e3:g} ms."
    return Check("step", False, f"{given} is too long to trust the peaks. {advice}")


def _seam_check(seam: Transient, highest_speed: float) -> Check:
    rpm = f"{highest_speed / RPM:.0f} rpm"
    if seam.final["drive.stop_time"] < 0:
        problem = f"The machine still turns {LONGEST_STOP:g} s after braking"
    elif seam.final["drive.run_up_time"] < 0:
        problem = f"The machine reaches only {rpm}, short of a steady speed"
    else:
        stitches = seam.final["drive.stitches"]
        return Check("seam", True, f"The machine reaches {rpm}, and sews {stitches:.1f} stitches.")
    return Check("seam", False, f"{problem}. Run the drive's case to see why.")
