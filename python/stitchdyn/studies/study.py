"""What a study is: the contract between a study and all that runs, sweeps or shows it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from stitchdyn.inputs.schema import Case, OwnModel

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from stitchdyn.studies.bench import Bench
    from stitchdyn.studies.charts import Chart
    from stitchdyn.studies.search import Search

CaseT = TypeVar("CaseT", bound=Case)


class Check(NamedTuple):
    """A design check, with its verdict in words that a designer can act on."""

    name: str
    passed: bool
    message: str


class Measure(NamedTuple):
    """How a metric, a signal or a column is named and shown."""

    label: str
    si: str = ""  # the unit that it is held in
    shown: str = ""  # an engineer's unit, if that is another: "rpm", "mm", "%"


@dataclass(frozen=True)
class Table:
    """Rows of text and SI numbers under their columns."""

    name: str  # a file's stem
    title: str
    columns: Sequence[Measure]
    rows: Sequence[Sequence[str | float | None]]


@dataclass(frozen=True)
class Details:
    """What a report shows beyond the metrics and the checks."""

    signals: Mapping[str, "ArrayLike"]  # in SI, of one length, the abscissa first
    charts: Sequence["Chart"] = ()
    tables: Sequence[Table] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)  # by file name: "cam.dxf"
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Findings:
    """A study's answer. Sweeps and searches never ask for the details, so never pay for them."""

    metrics: Mapping[str, float | None]  # in SI; None where the case has no such thing
    checks: Sequence[Check]
    details: Callable[[], Details]


class ModelSetup(NamedTuple):
    """The Modelica model that a case runs on, and the case's values as its parameters."""

    model: str  # a class of the shipped library
    parameters: Mapping[str, float]
    own: OwnModel | None = None  # the user's model in its place
    stop_time: float | None = None  # for an exported FMU's default experiment


@dataclass(frozen=True)
class Study(Generic[CaseT]):
    """One engineering question, for any machine that a case can describe."""

    name: str
    title: str
    case: type[CaseT]
    example: str  # the shipped case that `stitchdyn new` starts from
    analyse: Callable[[CaseT, "Bench"], Findings]
    measures: Callable[[CaseT], Mapping[str, Measure]]  # of every metric, in order
    models: Sequence[str] = ()  # what `stitchdyn export` writes when given no model
    setup: Callable[[CaseT], ModelSetup] | None = None
    design: Callable[[CaseT, "Bench"], "Search[CaseT]"] | None = None
