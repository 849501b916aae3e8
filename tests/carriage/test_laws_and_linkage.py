import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from stitchdyn.studies.carriage.cycle import Cycle
from stitchdyn.studies.carriage.laws import LAWS, Curve, follow
from stitchdyn.studies.carriage.linkage import RockerSlider

ELAPSED = np.linspace(0, 1, 8001)
# Peak velocity and acceleration, as handbooks of cam design give them.
CONSTANTS = {
    "harmonic": (1.5708, 4.9348),
    "cycloidal": (2, 6.2832),
    "polynomial-345": (1.875, 5.7735),
    "polynomial-4567": (2.1875, 7.5132),
    "modified-sine": (1.7596, 5.5280),
    "modified-trapezoid": (2, 4.8881),
}


def assert_derivatives(curve, abscissa, tolerance):
    for value, slope in pairwise(curve):
        numerical = np.gradient(value, abscissa, edge_order=2)
        assert np.abs(numerical - slope).max() < tolerance * np.abs(slope).max()


@pytest.mark.parametrize("law", LAWS)
def test_a_law_has_its_handbook_constants(law):
    curve = follow(law, ELAPSED)
    peaks = curve.velocity.max(), curve.acceleration.max()
    assert peaks == pytest.approx(CONSTANTS[law], abs=5e-5)


@pytest.mark.parametrize("law", LAWS)
def test_a_law_goes_smoothly_from_rest_to_rest(law):
    curve = follow(law, ELAPSED)
    assert curve.position[[0, -1]] == pytest.approx([0, 1], abs=1e-14)
    assert curve.velocity[[0, -1]] == pytest.approx([0, 0], abs=1e-14)
    assert_derivatives(curve, ELAPSED, 1e-5)


def test_a_long_rod_gives_the_sine_mechanism():
    angle = np.linspace(-1, 1, 9)
    assert RockerSlider(0.2, 1e5, 0.2).position(angle) == pytest.approx(0.2 * np.sin(angle))


linkages = st.builds(
    RockerSlider, st.just(0.2), st.floats(0.05, 0.6), st.floats(0, 0.5), st.floats(-0.8, 0.8)
)


@given(linkages)
def test_the_linkage_keeps_its_rod_and_inverts_over_its_whole_reach(linkage):
    assume(linkage.assembles)
    bottom, top = linkage.reach
    law = follow("cycloidal", ELAPSED)
    travel = 0.9 * (top - bottom)
    slider = Curve(
        bottom + travel / 18 + travel * law.position, *(travel * rate for rate in law[1:])
    )
    rocker = linkage.rocker_motion(slider)

    assert_derivatives(rocker, ELAPSED, 1e-4)
    assert (np.diff(rocker.position) > 0).all()
    assert_allclose(linkage.slider_motion(rocker), slider, atol=1e-9)
    pin, mid_pin = (0.2 * np.exp(1j * angle) for angle in (rocker.position, linkage.mid_angle))
    mid_height = mid_pin.imag + math.sqrt(linkage.rod**2 - (linkage.offset - mid_pin.real) ** 2)
    rod = linkage.offset + 1j * (mid_height + slider.position) - pin
    assert_allclose(np.abs(rod), linkage.rod)


def test_the_transmission_angle_closes_at_the_dead_point():
    linkage = RockerSlider(0.2, 0.25, 0.2)
    angles = np.array([0, math.acos(0.2 / 0.45)])
    assert linkage.transmission_angle(angles) == pytest.approx([math.pi / 2, 0], abs=1e-7)


def test_a_law_on_the_rocker_has_the_papers_invariants(nsh6):
    cycle = Cycle(nsh6.replace({"linkage.law_on": "rocker", "phase.final_rise.law": "cycloidal"}))
    move, rocker, elapsed = 4, 0.2, np.linspace(0, 1, 513)
    first, last = cycle.linkage.angle(np.array([-0.025, 0.05]))
    swing, xi = last - first, 0.075 / rocker
    a, b, c = follow("cycloidal", elapsed)
    step = 1e-4
    below, at, above = (cycle.linkage.position(first + swing * a + d) for d in (-step, 0, step))
    v_di, w_di = (above - below) / (2 * step * rocker), (above - 2 * at + below) / step**2 / rocker

    b_k4, c_k4, d_k4 = cycle.invariants(move)
    assert b_k4 == pytest.approx(swing / xi * b * v_di, abs=1e-6)
    assert c_k4 == pytest.approx(swing / xi * (c * v_di + b**2 * w_di * swing), abs=1e-6)
    assert d_k4 == pytest.approx(b_k4 * c_k4)
    assert cycle.motion.position[move, [0, -1]] == pytest.approx([-0.025, 0.05])


@given(st.lists(st.sampled_from(LAWS), min_size=3, max_size=3), st.booleans())
def test_equalised_angles_give_one_acceleration_and_keep_their_sum(nsh6, laws, on_rocker):
    case = nsh6.replace(
        {f"phase.{2 * index}.law": law for index, law in enumerate(laws)}
        | {"linkage.law_on": "rocker" if on_rocker else "carriage"}
    )
    angles = Cycle(case).equalised_angles().tolist()
    cycle = Cycle(case.replace({f"phase.{2 * index}.angle": a for index, a in enumerate(angles)}))
    assert sum(angles) == pytest.approx(math.radians(220))
    assert cycle.peak_accelerations[cycle.moves] == pytest.approx(cycle.peak_accelerations.max())


def test_the_papers_equalising_keeps_one_angle(nsh6):
    angles = np.degrees(Cycle(nsh6).equalised_angles(keep="first_rise"))
    assert angles == pytest.approx([50 * math.sqrt(100 / 25), 50, 50 * math.sqrt(75 / 25)])
