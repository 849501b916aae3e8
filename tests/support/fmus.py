"""Small models as FMUs, run in plain FMPy."""

from contextlib import contextmanager
from pathlib import Path

import fmpy
from fmpy.validation import validate_fmu

from stitchdyn.exporters.cache import build_fmu
from stitchdyn.exporters.source import BuildOptions, ModelSource

MODELS = Path(__file__).parents[1] / "exporter" / "Models.mo"
INTERFACES = ("CoSimulation", "ModelExchange")


def fmu_of(name, **options):
    """The FMU of a model in Models.mo, which must pass FMPy's validation."""
    fmu = build_fmu(ModelSource(f"Models.{name}", (MODELS,)), BuildOptions(**options))
    assert validate_fmu(str(fmu)) == []
    return fmu


def fmu_of_text(folder, text, name="M"):
    file = folder / f"{name}.mo"
    file.write_text(text, encoding="utf-8")
    return build_fmu(ModelSource(name, (file,)), BuildOptions())


def run(fmu, interface="CoSimulation", interval=0.05, tolerance=1e-9, **options):
    """Every variable on a regular grid."""
    variables = fmpy.read_model_description(fmu).modelVariables
    return fmpy.simulate_fmu(
        fmu,
        fmi_type=interface,
        output=[variable.name for variable in variables if variable.name != "time"],
        output_interval=interval,
        relative_tolerance=tolerance,
        record_events=False,
        **options,
    )


@contextmanager
def slaves(fmu, folder, count=1):
    """Instances of an FMI 2 FMU for Co-Simulation, and the value references by name."""
    description = fmpy.read_model_description(fmu)
    fmpy.extract(fmu, folder)
    instances = [
        fmpy.instantiate_fmu(str(folder), description, "CoSimulation") for _ in range(count)
    ]
    try:
        yield {v.name: v.valueReference for v in description.modelVariables}, *instances
    finally:
        for instance in instances:
            instance.freeInstance()


def start(slave, references, **values):
    slave.setReal([references[name] for name in values], list(values.values()))
    slave.setupExperiment(startTime=0)
    slave.enterInitializationMode()
    slave.exitInitializationMode()
