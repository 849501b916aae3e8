"""Mode shapes, sections and statics of uniform and stepped needles."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson, solve_ivp
from scipy.optimize import brentq

from stitchdyn.errors import InputError
from stitchdyn.studies.needle import Beam, Groove, Segment, find_modes

STEEL = {"modulus": 200e9, "density": 7850}
UNIFORM = Beam([Segment(0.02, 0.9e-3)], **STEEL)
REAL = Beam(
    [
        Segment(3e-3, 1.63e-3),
        Segment(3e-3, 1.63e-3, 0.9e-3),
        Segment(20e-3, 0.9e-3, groove=Groove(0.36e-3, 0.36e-3)),
    ],
    **STEEL,
)


@pytest.mark.parametrize("beam", [UNIFORM, REAL], ids=["uniform", "stepped"])
def test_fifty_modes_are_orthogonal(beam):
    shares = np.linspace(0, 1, 8001)
    products = 0
    for segment, start in zip(beam.segments, beam.joints, strict=False):
        shapes = find_modes(beam, 50).shapes(start + segment.length * shares)
        rule = np.r_[1, np.tile([4, 2], 4000)[:-1], 1] * segment.length / 24000  # Simpson's
        products += shapes * rule * beam.density * segment.sections(shares).area @ shapes.T
    assert np.abs(products - np.eye(50)).max() < 1e-8


def test_high_modes_keep_their_digits():
    shapes = find_modes(UNIFORM, 500).shapes([0, 0.02])
    mass = 7850 * np.pi * 0.45e-3**2 * 0.02
    assert shapes[:, 0] * np.sqrt(mass) == pytest.approx(0, abs=1e-12)
    assert shapes[:, 1] * np.sqrt(mass) == pytest.approx(2, rel=1e-11)


def test_a_stepped_needle_of_one_diameter_is_the_uniform_beam():
    parts = [Segment(5e-3, 0.9e-3), Segment(3e-3, 0.9e-3, 0.9e-3), Segment(12e-3, 0.9e-3)]
    stepped, uniform = find_modes(Beam(parts, **STEEL)), find_modes(UNIFORM)
    positions = np.linspace(0, 0.02, 301)
    assert stepped.angular_frequencies == pytest.approx(uniform.angular_frequencies, rel=1e-10)
    assert stepped.shapes(positions) == pytest.approx(uniform.shapes(positions), abs=1e-6)
    assert stepped.beam.stiffness == pytest.approx(UNIFORM.stiffness, rel=1e-12)


def test_a_stepped_needle_agrees_with_shooting():
    def end_loads(omega):
        states = np.eye(4)[2:].T  # deflection, slope, moment and shear; two free at the clamp
        for segment in REAL.segments:

            def slopes(x, y, segment=segment):
                area, second_moment, _ = segment.sections(np.array(x / segment.length))
                y = y.reshape(4, 2)
                return np.r_[
                    y[1], y[2] / (200e9 * second_moment), y[3], 7850 * area * omega**2 * y[0]
                ]

            run = solve_ivp(
                slopes, (0, segment.length), states.ravel(), "DOP853", rtol=1e-10, atol=1e-16
            )
            states = run.y[:, -1].reshape(4, 2)
        return np.linalg.det(states[2:])

    for omega in find_modes(REAL).angular_frequencies[:3]:
        assert brentq(end_loads, 0.9 * omega, 1.1 * omega, rtol=1e-9) == pytest.approx(
            omega, rel=1e-7
        )


def test_a_sharp_cone_has_kirchhoffs_frequency():
    cone = Beam([Segment(0.02, 1e-3, 1e-8)], **STEEL)
    scale = 0.25e-3 * np.sqrt(200e9 / 7850) / 0.02**2
    assert find_modes(cone, 4).angular_frequencies[0] / scale == pytest.approx(8.719, abs=1e-3)


@given(width=st.floats(0.05, 0.95), depth=st.floats(0.01, 0.6))
def test_a_grooved_section_agrees_with_summed_strips(width, depth):
    y = np.linspace(-0.5, 0.5, 100_001)
    chord = 2 * np.sqrt(0.25 - y**2)
    chord = np.where(y > 0.5 - depth, np.maximum(chord - width, 0), chord)
    area = simpson(chord, x=y)
    centroid = simpson(chord * y, x=y) / area
    second_moment = simpson(chord * (y - centroid) ** 2, x=y)
    fibre = np.abs(y[chord > 0] - centroid).max()
    found = Segment(1.0, 1.0, groove=Groove(width, depth)).sections(np.zeros(1))
    assert np.ravel(found) == pytest.approx([area, second_moment, fibre], rel=2e-4)


def test_a_two_step_beam_has_its_textbook_stiffness_and_is_stressed_most_at_the_step():
    beam = Beam([Segment(0.01, 2e-3), Segment(0.02, 1e-3)], **STEEL)
    thick, thin = (200e9 * np.pi * diameter**4 / 64 for diameter in (2e-3, 1e-3))
    stiffness = 3 / ((0.03**3 - 0.02**3) / thick + 0.02**3 / thin)
    positions, stress = beam.stresses(1e-3)
    assert beam.stiffness == pytest.approx(stiffness)
    assert positions[stress.argmax()] == pytest.approx(0.01)
    assert stress.max() == pytest.approx(stiffness * 1e-3 * 0.02 * 32 / (np.pi * 1e-9))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Segment(0, 1e-3), "greater than zero"),
        (lambda: Segment(0.02, 1e-3, groove=Groove(1e-3, 1e-4)), "cuts the section"),
        (lambda: Beam([], **STEEL), "needs a segment"),
        (lambda: find_modes(UNIFORM, 0), "from 1 to"),
        (lambda: find_modes(UNIFORM).shapes(20), "from 0 to 0.02 m"),
    ],
)
def test_impossible_beams_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
