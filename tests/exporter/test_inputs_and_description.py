"""An FMU's inputs, and what it says of itself."""

import math
import subprocess
import zipfile

import fmpy
import pytest

from stitchdyn.errors import InputError
from stitchdyn.exporters.toolchain import c_compiler, fmi_headers
from support.fmus import fmu_of, run, slaves, start


def test_input_derivatives_give_a_cubic_exactly(tmp_path):
    with slaves(fmu_of("Lag"), tmp_path) as (references, slave):
        start(slave, references, u=0)
        for t in (0, 1):
            slave.setReal([references["u"]], [t**3])
            slave.setRealInputDerivatives([references["u"]] * 3, [1, 2, 3], [3 * t**2, 6 * t, 6])
            slave.doStep(t, 1)
        assert slave.getReal([references["area"], references["side"]]) == pytest.approx([4, 1])


def test_changed_inputs_take_effect_at_the_communication_point(tmp_path):
    with slaves(fmu_of("Lag"), tmp_path) as (references, slave):
        start(slave, references)
        slave.doStep(0, 0.123)
        slave.setReal([references["u"]], [3])
        assert slave.getReal([references["side"]]) == [1]
        slave.doStep(0.123, 1)
        slave.setBoolean([references["hold"]], [True])
        slave.doStep(1.123, 1)
        expected = 3 - (2 + math.exp(-0.123)) / math.e
        assert slave.getReal([references["x"]]) == pytest.approx([expected], rel=1e-6)


@pytest.mark.parametrize("fmi", [2, 3])
def test_description_has_units_texts_and_an_experiment(fmi):
    description = fmpy.read_model_description(fmu_of("Geared", fmi=fmi))
    variables = {variable.name: variable for variable in description.modelVariables}
    units = {unit.name: unit for unit in description.unitDefinitions}
    assert description.description.endswith('index 3 <&> "quoted"')
    assert variables["ratio"].description == "Первая ступень"
    assert (variables["speed"].causality, float(variables["speed"].nominal)) == ("output", 10)
    assert variables["second"].causality == "calculatedParameter"
    torque = units["N.m"].baseUnit
    assert (torque.kg, torque.m, torque.s, torque.factor) == (1, 2, -2, 1)
    assert units["rad/s"].displayUnits[0].factor == pytest.approx(60 / math.tau)
    experiment = description.defaultExperiment
    assert (float(experiment.stopTime), float(experiment.tolerance)) == (2, 1e-7)


def test_model_structure_shows_which_outputs_feed_through():
    outputs = fmpy.read_model_description(fmu_of("Lag")).outputs
    found = {output.variable.name: [v.name for v in output.dependencies] for output in outputs}
    assert found == {"x": ["x"], "area": ["area"], "side": ["u"]}


def test_other_start_values_are_built_in():
    fmu = fmu_of("Ball", start_values=(("h", 3), ("g", 6)), stop_time=1.5)
    result = run(fmu)
    assert (result["time"][-1], result["landed"][-1]) == pytest.approx((1.5, 1))
    with pytest.raises(InputError, match="no parameter second"):
        fmu_of("Geared", start_values=(("second", 3),))


@pytest.mark.parametrize("fmi", [2, 3])
def test_carried_sources_compile_without_a_warning(fmi, tmp_path):
    zipfile.ZipFile(fmu_of("Ball", fmi=fmi)).extractall(tmp_path)
    strict = ["-std=c99", "-pedantic", "-Wall", "-Werror", "-Wno-unused", "-Wno-unknown-pragmas"]
    source = tmp_path / "sources" / f"fmi{fmi}.c"
    command = [
        *c_compiler().command,
        *strict,
        f"-I{fmi_headers()}",
        "-c",
        source,
        "-o",
        tmp_path / "o",
    ]
    assert subprocess.run(command, capture_output=True, text=True, check=False).stderr == ""
