"""Every number that Drapak prints, and what follows from his own equations instead."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stitchdyn as sd
from stitchdyn.studies.softstart.closed_forms import TwoMasses, exact_peak, published_steps
from stitchdyn.studies.softstart.strip import filling_length, size_strip, turns_available

KO2 = TwoMasses(48.6, 26.5, 22.1, 0.018, 0.072, 0.38)


@pytest.fixture(scope="module")
def spring():
    return sd.example("softstart_ko2").spring


def test_the_strips_length_and_width_are_reproduced(spring):
    strip = size_strip(spring)
    assert strip.length == pytest.approx(2695.5e-3, abs=0.05e-3)
    assert strip.width == pytest.approx(17.09e-3, abs=0.005e-3)
    assert strip.width == pytest.approx(17.11e-3, rel=0.0015)
    assert strip.stiffness == pytest.approx(0.38, abs=0.005)


def test_the_printed_peak_and_overload_are_reproduced():
    steps = published_steps(KO2)
    assert steps.peak_torque == pytest.approx(49.01, abs=0.005)
    assert steps.peak_torque == pytest.approx(48.99, rel=0.0005)
    assert steps.overload_factor == pytest.approx(2.21, abs=0.01)


def test_the_model_really_peaks_at_62():
    assert exact_peak(KO2) == pytest.approx(62.2, abs=0.05)


def test_the_two_errors_account_for_the_whole_difference():
    steps = published_steps(KO2)
    sine = steps.sine_amplitude * KO2.starting_torque / KO2.limited_torque
    mended = steps.mean_torque + math.hypot(steps.cosine_amplitude, sine)
    assert mended == pytest.approx(exact_peak(KO2), rel=1e-12)


def test_the_peak_is_lower_by_1_37_and_not_1_63():
    without = exact_peak(KO2._replace(limited_torque=KO2.starting_torque))
    assert without == pytest.approx(85.5, abs=0.05)
    assert without / exact_peak(KO2) == pytest.approx(1.37, abs=0.005)


def test_the_strip_is_stressed_to_4_1_gigapascals(spring):
    assert size_strip(spring).stress(spring.torque) == pytest.approx(4.1e9, abs=0.05e9)


def test_the_barrel_allows_6_turns_and_the_peak_needs_26(spring):
    strip = size_strip(spring)
    assert turns_available(spring, strip.thickness, strip.length) == pytest.approx(6.2, abs=0.05)
    assert exact_peak(KO2) / strip.torque(1) == pytest.approx(26, abs=0.5)


@given(st.floats(1e-3, 1e5))
def test_under_two_constant_torques_no_stiffness_changes_the_peak(stiffness):
    assert exact_peak(KO2._replace(stiffness=stiffness)) == pytest.approx(exact_peak(KO2))


@given(st.floats(0.01, 2))
def test_a_half_full_barrel_allows_the_most_turns(spring, share):
    full = filling_length(spring, 0.002)
    most = turns_available(spring, 0.002, full / 2)
    assert 0 <= turns_available(spring, 0.002, share * full) <= most * (1 + 1e-12)


def test_available_turns_match_a_count_of_coils(spring):
    def coils(radius, step):
        count, left = 0, size_strip(spring).length
        while left > (coil := 2 * math.pi * (radius + (count + 0.5) * step)):
            count, left = count + 1, left - coil
        return count + left / coil

    counted = coils(0.03, 0.0015) - coils(0.09, -0.0015)
    available = turns_available(spring, 0.0015, size_strip(spring).length)
    assert available == pytest.approx(counted, abs=0.01)


def test_a_given_length_or_width_replaces_the_papers_sizing(spring):
    longer = size_strip(spring.model_copy(update={"length": 5.0}))
    assert (longer.length, longer.torque(11)) == pytest.approx((5.0, 26.5))
    wider = size_strip(spring.model_copy(update={"width": 0.03}))
    assert wider.length == size_strip(spring).length
    assert wider.stiffness == pytest.approx(215e9 * 0.03 * 0.0015**3 / 12 / wider.length)
