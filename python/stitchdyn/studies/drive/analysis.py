"""One seam, analysed."""

from stitchdyn.studies.bench import Bench
from stitchdyn.studies.drive.case import DriveCase
from stitchdyn.studies.drive.checks import drive_checks
from stitchdyn.studies.drive.details import drive_details
from stitchdyn.studies.drive.metrics import drive_metrics
from stitchdyn.studies.drive.seam import sew
from stitchdyn.studies.drive.steady import natural_frequencies, steady_running
from stitchdyn.studies.study import Findings


def analyse(case: DriveCase, bench: Bench) -> Findings:
    """Sew the seam, and judge the drive by it."""
    seam = sew(case, bench)
    running = steady_running(case)
    frequencies = natural_frequencies(case)
    return Findings(
        drive_metrics(seam, running, frequencies),
        drive_checks(case, seam, running, frequencies),
        lambda: drive_details(case, seam, bench),
    )
