import pytest

import stitchdyn as sd


@pytest.fixture(scope="module")
def quick(shipped):
    """The three-mass drive on a short seam, which is cheaper to search."""
    return shipped.replace({"model": "three-mass", "seam.run_time": 0.4})


def test_the_shipped_drive_loses_fewer_stitches_at_no_cost(shipped, tmp_path):
    design = sd.design(shipped)
    design.save(tmp_path / "better.toml")
    before, after = design.before.metrics, sd.run(tmp_path / "better.toml")
    assert after.metrics == pytest.approx(design.metrics)
    assert after.passed
    assert after.metrics["stitches_lost"] < 0.96 * before["stitches_lost"]
    for name in ("belt_load_factor", "belt_load_factor_braking", "clutch_energy"):
        assert after.metrics[name] <= before[name]


def test_the_belts_limit_holds_in_starting_and_in_braking(quick):
    metrics = sd.design(quick.replace({"design.max_belt_load_factor": 5})).metrics
    assert 4.9 < metrics["belt_load_factor"] <= 5
    assert 4.9 < metrics["belt_load_factor_braking"] <= 5


def test_a_drive_that_neither_starts_nor_brakes_is_mended(quick):
    design = sd.design(quick.replace({"clutch.torque": 0.5, "brake.torque": 0.0}))
    assert design.feasible
    assert all(check.passed for check in design.checks)


def test_no_clutch_makes_less_heat_than_the_energy_that_it_passes_on(quick):
    design = sd.design(quick.replace({"design.max_clutch_energy": "30 J"}))
    assert not design.feasible
    assert "lighten" in " ".join(design.advice)


def test_a_motor_that_cannot_carry_the_load_is_refused(quick):
    with pytest.raises(sd.InputError, match="stronger motor"):
        sd.design(quick.replace({"machine.friction": 2.5}))
