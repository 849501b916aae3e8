"""The needle study against the references, and against what the paper prints."""

import math

import numpy as np
import pytest

import stitchdyn as sd
from stitchdyn.studies.needle import Beam, Segment, find_modes
from support.reference import reference_rows

SIZES = (75, 80, 90, 100, 110)
TABLE_1 = {0.020: (1220, 1300, 1470, 1630, 1790), 0.025: (780, 830, 940, 1040, 1150)}


def metrics(changes):
    return sd.run(sd.example("needle_nm90").replace(changes)).metrics


@pytest.mark.parametrize("row", reference_rows("needle"))
def test_reference(row):
    found = metrics(row["set"])
    assert {name: found[name] for name in row["metrics"]} == pytest.approx(row["metrics"], rel=1e-4)


@pytest.mark.parametrize(("size", "millimetres"), [(75, 0.89), (120, 0.56)])
def test_permissible_deflections(size, millimetres):
    assert round(metrics({"needle.size": size})["allowable_deflection"] * 1e3, 2) == millimetres


@pytest.fixture(scope="module")
def printed_over_ours():
    ratios = []
    for length, row in TABLE_1.items():
        for size, printed in zip(SIZES, row, strict=True):
            beam = Beam([Segment(length, size * 1e-5)], modulus=200e9, density=7850)
            ratios.append(printed / find_modes(beam).angular_frequencies[0])
    return np.array(ratios)


def test_table_1_has_the_right_trend(printed_over_ours):
    assert printed_over_ours == pytest.approx(printed_over_ours.mean(), rel=0.005)


def test_table_1_is_neither_in_radians_a_second_nor_in_hertz(printed_over_ours):
    assert round(1 / printed_over_ours.mean(), 1) == 6.8
    assert round(printed_over_ours.mean() * math.tau, 2) == 0.92


def test_the_example_has_swinging_and_creeping_modes():
    modes = sd.run(sd.example("needle_nm90")).details.tables[0]
    assert [row[3] for row in modes.rows] == ["swings", "swings", "swings", "creeps"]


def test_four_modes_are_enough_as_the_paper_says():
    modes = sd.run(sd.example("needle_nm90")).details.tables[0]
    assert sum(row[4] for row in modes.rows) == pytest.approx(0.5e-3, rel=1e-3)


def test_the_swing_does_no_harm_up_to_5000_rpm_with_our_damping():
    assert sd.run(sd.example("needle_nm90").replace({"speed": "5000 rpm"})).passed
