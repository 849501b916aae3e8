"""Models that are not ours, exported and run in plain FMPy, against their closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ellipj, ellipk, lambertw

from support.fmus import INTERFACES, fmu_of, run

both_interfaces = pytest.mark.parametrize("interface", INTERFACES)


@both_interfaces
@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.parametrize("ratio", [3, 0.4])
def test_geared_inertias_accelerate_as_one(interface, fmi, ratio):
    result = run(fmu_of("Geared", fmi=fmi), interface, start_values={"ratio": ratio})
    total_ratio = ratio * ratio / 2
    acceleration = 2 / (0.5 + 2 / ratio**2 + 9 / total_ratio**2)
    assert result["time"][-1] == 2
    assert result["speed"] == pytest.approx(total_ratio + acceleration * result["time"], rel=1e-7)
    assert result["last.w"] == pytest.approx(result["speed"] / total_ratio, rel=1e-12)


@both_interfaces
@pytest.mark.parametrize("fmi", [2, 3])
def test_ball_bounces_at_the_times_of_a_geometric_series(interface, fmi):
    result = run(fmu_of("Ball", fmi=fmi), interface, start_values={"h": 2}, stop_time=3)
    fall = math.sqrt(2 * 2 / 9.81)
    impacts = fall * (1 + 2 * np.cumsum([0, *0.7 ** np.arange(1, 30)]))
    passed = impacts[impacts < 3]
    assert result["bounces"][-1] == len(passed)
    assert result["landed"][-1] == pytest.approx(passed[-1], abs=1e-6)
    assert result["h"].min() >= 0


def test_ball_that_can_rest_comes_to_rest():
    result = run(fmu_of("Ball"), start_values={"settles": True}, stop_time=5)
    assert result["resting"][-1]
    assert result["landed"][-1] == pytest.approx(math.sqrt(2 / 9.81) * 1.7 / 0.3, abs=1e-3)
    assert result["h"][-1] == pytest.approx(0, abs=1e-12)


@both_interfaces
@pytest.mark.parametrize(("load", "deflection"), [(10, 2), (30, 3), (-2, -1)])
def test_steady_start_stays_steady(interface, load, deflection):
    result = run(fmu_of("Steady"), interface, start_values={"load": load})
    assert result["x"] == pytest.approx(deflection, rel=1e-9)
    assert result["gain"] == pytest.approx(3 / deflection, rel=1e-9)


@both_interfaces
def test_array_chain_swings_in_its_first_mode(interface):
    result = run(fmu_of("Chain"), interface, start_values={"k": 400}, tolerance=1e-10)
    frequency = 2 * 20 * math.sin(math.pi / 26)
    for i in range(1, 13):
        expected = math.sin(math.pi * i / 13) * np.cos(frequency * result["time"])
        assert result[f"x[{i}]"] == pytest.approx(expected, abs=1e-7)
    assert result["energy"] == pytest.approx(result["energy"][0], rel=1e-7)


@both_interfaces
def test_cartesian_pendulum_follows_the_elliptic_function(interface):
    result = run(fmu_of("Pendulum"), interface, tolerance=1e-10)
    modulus = math.sin(0.3)
    sn, *_ = ellipj(ellipk(modulus**2) - math.sqrt(9.81) * result["time"], modulus**2)
    assert result["x"] == pytest.approx(np.sin(2 * np.arcsin(modulus * sn)), abs=1e-6)
    assert np.hypot(result["x"], result["y"]) == pytest.approx(1, abs=1e-10)


@given(st.lists(st.floats(-0.9, 0.9), min_size=9, max_size=9), st.permutations(range(3)))
def test_linear_loop_agrees_with_lapack(entries, rows):
    matrix = (np.reshape(entries, (3, 3)) + 3 * np.eye(3))[rows]
    values = {f"A[{i + 1},{j + 1}]": matrix[i, j] for i, j in np.ndindex(3, 3)}
    last = run(fmu_of("Loops"), interval=1, start_values=values)[-1]
    solution = [last[f"x[{i}]"] for i in (1, 2, 3)]
    assert solution == pytest.approx(np.linalg.solve(matrix, [1, 1, 3]), abs=1e-12)


def test_varying_and_nonlinear_loops():
    result = run(fmu_of("Loops"))
    time = result["time"]
    assert result["y[2]"] == pytest.approx(-np.sin(time), abs=1e-14)
    assert result["u"] == pytest.approx(lambertw(time).real, abs=1e-10)
    assert result["p"] == pytest.approx((np.sqrt(9 + time) + np.sqrt(1 + time)) / 2, abs=1e-9)


def test_functions_and_operators():
    result = run(fmu_of("Functions"), start_values={"ys[3]": 5})
    time = result["time"]
    assert result["table"] == pytest.approx(2 * np.interp(time, [0, 0.2, 0.7, 1], [1, 3, 5, 0]))
    assert result["square_root"] == pytest.approx(np.sqrt(2 + time), rel=1e-15)
    assert result["limited"] == pytest.approx(np.minimum(time, 0.5))
    assert result["guarded"] == pytest.approx(np.sqrt(np.maximum(time - 0.5, 0)), abs=1e-7)
    assert result["remainders[1]"] == pytest.approx(0.5)
    assert result["remainders[2]"] == pytest.approx(np.fmod(time - 7.5, 2))
    assert result["remainders[3]"] == pytest.approx(np.trunc((time - 7.5) / 2))
    assert result["remainders[4]"] == pytest.approx(np.ceil(time - 0.52))


@pytest.mark.parametrize(("shape", "power"), [(1, 2), (2, 1)])
def test_enumeration_is_a_parameter(shape, power):
    result = run(fmu_of("Functions"), start_values={"shape": shape})
    assert result["chosen"] == pytest.approx(result["time"] ** power)


@given(st.floats(-10, 10) | st.floats(-2e6, 2e6))
def test_own_sine_and_cosine_agree_with_the_c_librarys(angle):
    result = run(fmu_of("Functions"), interval=0.01, start_values={"angle": angle})
    assert result["sine"] == pytest.approx(np.sin(angle + result["time"]), abs=3e-16, rel=0)
    assert result["cosine"] == pytest.approx(np.cos(angle + result["time"]), abs=3e-16, rel=0)


@both_interfaces
def test_time_events_samples_and_when_chains(interface):
    last = run(fmu_of("Events"), interface, stop_time=0.95)[-1]
    assert last["area"] == pytest.approx(0.65, abs=1e-8)
    assert last["teeth"] == pytest.approx(3 * 0.25**2 / 2 + 0.2**2 / 2, abs=1e-7)
    assert (last["ticks"], last["stage"]) == (10, 11)
    assert (last["held"], last["doubled"]) == pytest.approx((0.9, 1.8))


def test_narrow_pulses_are_not_stepped_over():
    last = run(fmu_of("Events"), interval=10, stop_time=10)[-1]
    assert last["edges"] == 64
    assert last["pulses"] == pytest.approx(64 * 2 * math.acos(0.999) / 40, rel=1e-9)
