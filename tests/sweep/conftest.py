import pytest

import stitchdyn as sd


@pytest.fixture(scope="session")
def needle():
    return sd.example("needle_nm90")


@pytest.fixture(scope="session")
def drive():
    return sd.example("drive_class1022")
