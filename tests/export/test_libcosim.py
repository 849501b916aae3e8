"""The Open Simulation Platform's master runs what we export, and agrees with ours."""

import fmpy
import pytest

import stitchdyn as sd

pytest.importorskip("libcosimpy")

from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

STEP = 2e-4
# Not the FMUs' defaults, so that a parameter that is dropped shows.
CHANGES = {"drive.clutch.torque": "4 N*m", "isolation.head.mass": "24 kg", "step": STEP}


def run(execution, steps, outputs):
    """The signals of `{instance: (fmu, variable)}` after each step."""
    observer = CosimObserver.create_last_value()
    execution.add_observer(observer)
    places = {}
    for instance, (fmu, name) in outputs.items():
        variables = fmpy.read_model_description(fmu).modelVariables
        reference = next(variable.valueReference for variable in variables if variable.name == name)
        places[instance] = (execution.slave_index_from_instance_name(instance), [reference])
    signals = {instance: [] for instance in outputs}
    for _ in range(steps):
        assert execution.step()
        for instance, place in places.items():
            signals[instance] += observer.last_real_values(*place)
    return signals


def test_our_fmu(tmp_path):
    case = sd.example("drive_class1022").replace({"seam.run_time": 0.4})
    fmu = sd.export(case, tmp_path / "drive.fmu")
    execution = CosimExecution.from_step_size(0.01e9)
    slave = CosimLocalSlave(str(fmu), "drive")
    execution.add_local_slave(slave)
    stitches = run(execution, 60, {"drive": (fmu, "stitches")})["drive"]
    assert stitches[-1] == pytest.approx(sd.run(case).metrics["stitches"], rel=1e-3)
    ours = sd.simulate(fmu, stop_time=0.6, step=0.01)["stitches"]
    assert stitches == pytest.approx(list(ours[1:]), abs=1e-3)


def test_our_ssp(tmp_path):
    case = sd.example("machine_class1022").replace(CHANGES)
    package = sd.export(case, tmp_path / "machine.ssp")
    outputs = {
        "drive": (sd.export("FourMassDrive", tmp_path), "stitches"),
        "stand": (sd.export("DrivenStand", tmp_path), "head_velocity"),
    }
    theirs = run(CosimExecution.from_ssp_file(str(package)), 2500, outputs)
    # libcosim steps in Jacobi's order and holds the inputs.
    alike = sd.simulate(package, stop_time=2500 * STEP, order="jacobi", degree=0)
    assert theirs["drive"] == pytest.approx(list(alike["drive.stitches"][1:]), abs=1e-3)
    assert theirs["stand"] == pytest.approx(list(alike["stand.head_velocity"][1:]), abs=1e-6)
    peak = sd.simulate(package, stop_time=2500 * STEP)["stand.head_velocity"].abs().max()
    assert max(map(abs, theirs["stand"])) == pytest.approx(peak, rel=0.005)
