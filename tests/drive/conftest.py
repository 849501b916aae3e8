import pytest

import stitchdyn as sd
from stitchdyn.studies.bench import Bench
from stitchdyn.studies.drive import STUDY


@pytest.fixture(scope="package")
def bench():
    with Bench() as bench:
        yield bench


@pytest.fixture(scope="package")
def shipped():
    return sd.example("drive_class1022")


@pytest.fixture(scope="package")
def analyse(shipped, bench):
    """The findings of the shipped case, with other values at some keys."""
    return lambda changes=None: STUDY.analyse(shipped.replace(changes or {}), bench)
