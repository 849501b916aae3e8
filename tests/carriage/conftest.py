import pytest

import stitchdyn as sd
from stitchdyn.studies.bench import Bench
from stitchdyn.studies.carriage import STUDY


@pytest.fixture(scope="session")
def nsh6():
    return sd.example("carriage_nsh6")


@pytest.fixture(scope="package")
def bench():
    with Bench() as bench:
        yield bench


@pytest.fixture
def analysed(nsh6, bench):
    """The findings for the shipped carriage with some keys changed."""
    return lambda changes=None: STUDY.analyse(nsh6.replace(changes or {}), bench)


@pytest.fixture(scope="session")
def with_law(nsh6):
    """The changes that give every move one law."""
    return lambda law: {f"phase.{phase.name}.law": law for phase in nsh6.phase if phase.travel}
