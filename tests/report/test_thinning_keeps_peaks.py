"""A plot of a long signal has few points and all its peaks."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stitchdyn.report.thinning import MOST_POINTS, points_to_keep, scatter_to_keep


@given(count=st.integers(1, 5000), most=st.integers(7, 300), seed=st.integers(0, 1000))
def test_any_curve_keeps_its_ends_its_extent_and_its_order(count, most, seed):
    x, y = np.random.default_rng(seed).normal(size=(2, count))
    kept = points_to_keep(x, y, most)
    assert len(kept) <= most
    assert np.all(np.diff(kept) > 0)
    assert {0, count - 1, x.argmin(), x.argmax(), y.argmin(), y.argmax()} <= set(kept)


def test_every_spike_one_sample_wide_survives_in_a_million():
    time = np.linspace(0, 1, 1_000_003)
    torque = np.sin(40 * time)
    spikes = np.arange(777, len(time), 9973)
    torque[spikes] += np.resize([0.5, -0.5], len(spikes))
    kept = points_to_keep(time, torque)
    assert len(kept) <= MOST_POINTS
    assert set(spikes) <= set(kept)


def test_a_gap_stays_a_gap_and_hides_no_peak():
    time = np.arange(100_000.0)
    level = np.zeros_like(time)
    level[5010:5012] = np.nan, 9.0
    assert {5010, 5011} <= set(points_to_keep(time, level))


def test_a_cloud_keeps_its_extremes_and_its_spread():
    x, y = np.random.default_rng(0).normal(size=(2, 100_000))
    kept = scatter_to_keep(x, y)
    assert len(kept) <= MOST_POINTS
    assert {x.argmin(), x.argmax(), y.argmin(), y.argmax()} <= set(kept)
    assert y[kept].std() == pytest.approx(1, abs=0.05)
    assert list(scatter_to_keep(x[:20], y[:20])) == list(range(20))


def test_a_short_signal_is_left_whole():
    time = np.arange(float(MOST_POINTS))
    assert len(points_to_keep(time, np.zeros_like(time))) == MOST_POINTS
