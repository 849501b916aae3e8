"""`simulate` on a single FMU, from Python and from the command line."""

import math

import numpy as np
import pandas as pd
import pytest

import stitchdyn as sd
from stitchdyn.cli import main

INTERFACES = ["co-simulation", "model-exchange"]


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.parametrize("interface", INTERFACES)
def test_events_are_found_within_a_step(part, fmi, interface):
    table = sd.simulate(part("Ball", fmi), {"catch_time": "650 ms"}, interface=interface)
    flight = 0.65 - math.sqrt(0.2)
    assert list(table["time"]) == pytest.approx(np.linspace(0, 0.8, 9))
    assert table["height"].iloc[-1] == pytest.approx(math.sqrt(5) * flight - 5 * flight**2, 1e-4)


@pytest.mark.parametrize("moment", [0.3, math.nextafter(0.3, 0), math.nextafter(0.3, 1), 3 * 0.1])
def test_a_time_event_beside_an_output_point_does_not_stop_cvode(part, moment):
    table = sd.simulate(part("Ball"), {"catch_time": moment}, interface="model-exchange")
    assert table["height"].iloc[-1] == pytest.approx(0.55, 1e-4)


def test_openmodelicas_fmus_run_as_model_exchange(part, altered):
    system = sd.System()
    system.add("ours", part("Ball"))
    tool = 'generationTool="OpenModelica Compiler"'
    system.add("theirs", altered(part("Ball"), 'generationTool="[^"]*"', tool))
    assert [component.interface for component in system.components.values()] == INTERFACES


def test_values_take_their_variables_types_and_units(part):
    values = {"u": "2 cm", "gain": "1.5", "turns": "2", "reversed": "true"}
    table = sd.simulate(part("Gauge"), values, step=0.5)
    assert list(table["y"]) == [-60, -60, -60]
    assert table.attrs["units"]["y"] == "mm"


@pytest.mark.parametrize(
    ("model", "name", "value", "message"),
    [
        ("Cart", "m", "0.5 g", "m: must be at least 0.001 kg"),
        ("Cart", "m", 1e4, "m: must be at most 1000 kg"),
        ("Cart", "m", "3 N", 'm: expected a quantity such as "1.5 kg"'),
        ("Cart", "m", "nan", "m: expected a finite number"),
        ("Cart", "v_0", 1, "has no variable v_0; did you mean v0"),
        ("Cart", "link_force", 1, "link_force: cannot be set"),
        ("Gauge", "turns", 1.5, "turns: expected a whole number"),
        ("Gauge", "turns", 2**40, "does not fit"),
        ("Gauge", "reversed", "yes", "reversed: expected true or false"),
    ],
)
def test_a_bad_value_names_the_file_and_the_variable(part, model, name, value, message):
    with pytest.raises(sd.InputError, match=rf"{model}2\.fmu: .*{message}"):
        sd.simulate(part(model), {name: value})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stop_time": 0}, "stop time: expected a time after 0 s"),
        ({"stop_time": "3 kg"}, "stop time: expected a time"),
        ({"step": -1}, "step: expected a time above zero"),
        ({"step": 1e-12}, "over the limit"),
        ({"degree": 4}, "degree: expected 0 to 3"),
        ({"order": "newton"}, "order: expected gauss-seidel or jacobi"),
        ({"tolerance": 0}, "tolerance: expected"),
        ({"inputs": {"pull": lambda _: math.nan}}, "the input pull at .*finite"),
        ({"inputs": {"pull": ([0, 2, 1], [0, 0, 0])}}, "sort the rows"),
        ({"inputs": {"pull": ([0, 1], [0])}}, "of one length"),
    ],
)
def test_bad_options_are_refused(part, options, message):
    with pytest.raises(sd.InputError, match=message):
        sd.simulate(part("Cart"), **options)


@pytest.mark.parametrize("interface", INTERFACES)
def test_a_function_is_followed_within_each_step(part, interface):
    table = sd.simulate(part("Cart"), inputs={"pull": math.cos}, step=0.25, interface=interface)
    np.testing.assert_allclose(table["speed"], np.sin(table["time"]), atol=2e-5)


@pytest.mark.parametrize("interface", INTERFACES)
def test_a_tables_pulse_between_two_steps_is_not_missed(part, interface, tmp_path):
    file = tmp_path / "blow.csv"
    file.write_text("Time, ms;Pull, kN;Remark\n0;0\n310;0\n310;0,5;a blow\n312;0,5\n316;0\n")
    table = sd.simulate(part("Cart"), inputs=file, step=0.5, interface=interface)
    assert table["speed"].iloc[-1] == pytest.approx(500 * (0.002 + 0.004 / 2), rel=1e-4)


def test_a_tables_unknown_column_is_refused(part, tmp_path):
    file = tmp_path / "inputs.csv"
    file.write_text("time,push\n0,0\n1,1\n")
    with pytest.raises(sd.InputError, match=r'inputs\.csv: the column "push" names no input'):
        sd.simulate(part("Cart"), inputs=file)


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.parametrize("interface", INTERFACES)
def test_a_failed_assert_reaches_the_user_and_leaves_nothing(part, fmi, interface, scratch):
    fmu = part("Gauge", fmi)
    with pytest.raises(sd.SimulationError, match="the gauge is off its scale"):
        sd.simulate(fmu, {"range": 0.5}, inputs={"u": lambda time: time}, interface=interface)
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(
    "outputs", [["gauge.root"], ["gauge.root", "gauge.over"]], ids=["C", "Python"]
)
def test_nan_is_an_error(part, outputs):
    system = sd.System()
    system.add("cart", part("Cart"), {"v0": -1})
    system.add("gauge", part("Gauge"), {"floor_level": -500})
    system.connect("cart.position", "gauge.u")
    with pytest.raises(sd.SimulationError, match=r"gauge \(Gauge2\.fmu\): failed after 0\.[45]"):
        sd.simulate(system, outputs=outputs)


def test_the_command_writes_every_sample(part, tmp_path, capsys):
    out = tmp_path / "result.csv"
    arguments = ["--set", "v0=2 km/s", "--stop-time", "0.5", "--step", "100 ms", "--out", str(out)]
    assert main(["simulate", str(part("Cart")), *arguments]) == 0
    table = pd.read_csv(out)
    assert table.columns[0] == "time"
    assert list(table["position"]) == pytest.approx([0, 200, 400, 600, 800, 1000])
    assert "1000" in capsys.readouterr().out


@pytest.mark.parametrize(("setting", "status"), [("u=2e9", 1), ("turns=0", 2)])
def test_a_failed_command_keeps_the_old_result(part, tmp_path, capsys, setting, status):
    out = tmp_path / "result.csv"
    out.write_text("old")
    assert main(["simulate", str(part("Gauge")), "--set", setting, "--out", str(out)]) == status
    assert out.read_text() == "old"
    assert "Gauge2.fmu" in capsys.readouterr().err
