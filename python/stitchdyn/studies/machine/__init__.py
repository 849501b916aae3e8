"""The whole machine through one seam: the drive shakes the stand, and the needle is checked."""

from stitchdyn.studies.machine.analysis import MEASURES, analyse
from stitchdyn.studies.machine.case import MachineCase
from stitchdyn.studies.machine.setup import SINGLE_MODEL, single_setup
from stitchdyn.studies.study import Study

STUDY = Study(
    name="machine",
    title="Whole machine through a seam",
    case=MachineCase,
    example="machine_class1022",
    analyse=analyse,
    measures=lambda _: MEASURES,
    models=(SINGLE_MODEL,),
    setup=single_setup,
)
