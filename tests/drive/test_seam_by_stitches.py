import pytest

from stitchdyn.errors import InputError
from stitchdyn.studies.drive import STUDY


def counted(stitches, **others):
    return {"seam.stitches": stitches, **others}


@pytest.mark.parametrize("stitches", [1, 3, 10, 64.4249, 500])
def test_the_seam_has_its_stitches_and_its_run_time_gives_them_back(analyse, stitches):
    metrics = analyse(counted(stitches)).metrics
    assert metrics["stitches"] == pytest.approx(stitches, abs=1e-3)
    assert analyse({"seam.run_time": metrics["run_time"]}).metrics == metrics


def test_an_exported_seam_is_timed_too(shipped):
    setup = STUDY.setup(shipped.replace(counted(64.4249)))
    assert setup.parameters["seam_run_time"] == pytest.approx(1, abs=1e-4)
    assert 1.1 < setup.stop_time < 1.5


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"clutch.torque": 0.5}, "does not keep the machine turning"),
        ({"machine.friction": 2.5}, "cannot carry"),
        ({"model": "rigid", "belt.ratio": 0.001, "seam.stitches": 1000}, "longer than the limit"),
    ],
)
def test_stitches_that_cannot_be_sewn_are_refused(analyse, changes, reason):
    with pytest.raises(InputError, match=f"seam.stitches: .*{reason}"):
        analyse(counted(50, **changes))
