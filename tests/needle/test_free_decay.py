"""Free decay in every damping regime, from any start."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from stitchdyn.errors import InputError
from stitchdyn.studies.needle import Beam, FreeDecay, Segment, find_modes

LENGTH = 0.02
MODES = find_modes(Beam([Segment(LENGTH, 0.9e-3)], modulus=200e9, density=7850))
OMEGA = MODES.angular_frequencies[0]
PERIOD = 2 * np.pi / OMEGA


def first_mode(positions):
    return MODES.shapes(positions)[0] / MODES.shapes(LENGTH)[0]


def bent(positions):
    share = positions / LENGTH
    return 0.5e-3 * share**2 * (3 - share) / 2


@pytest.mark.parametrize("ratio", [0, 0.05, 1 - 1e-12, 1, 1 + 1e-12, 3, 1000])
def test_each_regime_agrees_with_the_matrix_exponential(ratio):
    decay = FreeDecay.from_shape(
        MODES, 2 * ratio / OMEGA, lambda x: 1e-4 * first_mode(x), lambda x: -3 * first_mode(x)
    )
    phases = np.array([0, 1e-3, 0.3, 2, 15])
    system = np.array([[0, 1], [-1, -2 * ratio]])
    expected = [expm(system * phase)[0] @ [1e-4, -3 / OMEGA] for phase in phases]
    assert decay.at()(phases / OMEGA) == pytest.approx(expected, rel=1e-8, abs=1e-14)


def test_the_papers_constant_for_periodic_motion_misses_the_initial_velocity():
    ratio, deflection, velocity = 0.05, 1e-4, 3.0
    damped = OMEGA * np.sqrt(1 - ratio**2)
    printed = velocity / np.sqrt(1 - ratio**2)
    derived = (velocity + ratio * OMEGA * deflection) / damped
    decay = FreeDecay.from_shape(
        MODES,
        2 * ratio / OMEGA,
        lambda x: deflection * first_mode(x),
        lambda x: velocity * first_mode(x),
    )
    quarter = np.pi / 2 / damped  # where the sine's constant alone counts
    constant = decay.at()(quarter) * np.exp(ratio * OMEGA * quarter)
    assert constant == pytest.approx(derived)
    assert printed > 1000 * derived


@pytest.mark.parametrize("position", [0.0, 0.007, LENGTH])
def test_a_released_needle_starts_in_its_static_shape_at_every_section(position):
    released = FreeDecay.released(MODES, 1e-5, 0.5e-3).at(position)
    projected = FreeDecay.from_shape(MODES, 1e-5, bent).at(position)
    times = np.linspace(0, 3 * PERIOD, 50)
    assert released(0) == pytest.approx(bent(position), abs=1e-9)
    assert released(times) == pytest.approx(projected(times), abs=1e-14)


def test_a_stepped_needle_starts_at_the_given_deflection():
    beam = Beam([Segment(5e-3, 1.6e-3, 0.9e-3), Segment(LENGTH, 0.9e-3)], 200e9, 7850)
    assert FreeDecay.released(find_modes(beam), 1e-5, 1e-3).at()(0) == pytest.approx(1e-3, rel=1e-6)


@given(
    damping=st.floats(-6.5, -3).map(lambda power: 10**power),
    position=st.floats(0.004, LENGTH),
    velocity=st.floats(-5, 5),
    periods=st.floats(0, 3),
)
def test_peaks_agree_with_dense_samples(damping, position, velocity, periods):
    few = find_modes(MODES.beam, 4)
    decay = FreeDecay.from_shape(few, damping, bent, lambda x: velocity * (x / LENGTH) ** 6)
    swing = decay.at(position)
    sampled = np.abs(swing(PERIOD * (periods + np.linspace(0, 2, 20_001) ** 2))).max()
    assert swing.peak_after(periods * PERIOD) == pytest.approx(sampled, rel=2e-4)


@given(damping=st.floats(-7, -2).map(lambda power: 10**power), share=st.floats(0.01, 0.98))
def test_the_settling_time_is_the_last_time_beyond_the_clearance(damping, share):
    swing = FreeDecay.released(MODES, damping, 1.0).at()
    time = swing.settling_time(share)
    assert abs(swing(time)) == pytest.approx(share, rel=1e-5)
    assert swing.peak_after(time) <= share * (1 + 2e-4)


def test_a_struck_creeping_needle_peaks_early():
    swing = FreeDecay.from_shape(MODES, 0.01, velocity=first_mode).at()
    sampled = swing(np.geomspace(1e-7, 1e-2, 20_000)).max()
    assert swing.peak_after(0) == pytest.approx(sampled, rel=1e-5)


@pytest.mark.parametrize("damping", [0, 1e-11])
def test_a_needle_with_next_to_no_damping_swings_back_in_full(damping):
    swing = FreeDecay.released(MODES, damping, 1.0).at()
    assert swing.peak_after(0.01) == pytest.approx(1, abs=5e-4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: FreeDecay.released(MODES, -1e-5, 1e-3), "0 s or more"),
        (lambda: FreeDecay.released(MODES, 1e-5, 1e-3).at()(-1), "from 0 s on"),
        (lambda: FreeDecay.released(MODES, 1e-5, 1e-3).at().settling_time(0), "clearance"),
        (lambda: FreeDecay.from_shape(MODES, 1e-5, lambda x: [1, 2]), "for each position"),
    ],
)
def test_bad_arguments_are_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
