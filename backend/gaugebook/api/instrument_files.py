"""Routes that read what instruments write, for a worksheet to show. Nothing is stored."""

from fastapi import APIRouter

from gaugebook.api.caller import Caller
from gaugebook.formats.tables.options import ReadingOptions
from gaugebook.formats.tables.readings import ReadingsTable, read_readings
from gaugebook.formats.tables.sheets import as_text
from gaugebook.lab.files.schemas import Upload
from gaugebook.lab.permissions import Permission
from gaugebook.lab.views import View
from gaugebook.methods.form import Form
from gaugebook.methods.mass.log import LoggedBlock, read_log
from gaugebook.methods.problems import InvalidInputError, Problem
from gaugebook.methods.ultrasound.traces import ReducedTrace, TraceSettings, reduce_trace, samples_of

router = APIRouter(tags=["Instrument files"])


class SentFile(Form):
    file: Upload


class SentTable(ReadingOptions):
    file: Upload


class TextFile(View):
    name: str
    text: str


class ComparatorLog(TextFile):
    blocks: list[LoggedBlock]


class SentTrace(TraceSettings):
    upward: bool = False
    scale_interval: float | None = None


class BalanceTrace(View):
    times: list[float]
    readings: list[float]
    reduced: ReducedTrace | None = None
    problems: list[Problem] = []
    """Why readings that could be read give no result."""


@router.post("/text-files")
def read_text_file(actor: Caller, body: SentFile) -> TextFile:
    """Decode a text file, or turn a workbook's table into text with tabs."""
    actor.require(Permission.READ)
    return TextFile(name=body.file.name, text=as_text(body.file.content))


@router.post("/table-files")
def read_table_file(actor: Caller, body: SentTable) -> ReadingsTable:
    """Split a CSV, TSV, xlsx, xls or ods file into headings and cells, as the worksheet does."""
    actor.require(Permission.READ)
    return read_readings(body.file.content, body)


@router.post("/comparator-logs")
def read_comparator_log(actor: Caller, body: SentFile) -> ComparatorLog:
    """Read a mass comparator's log of ABBA cycles, and recompute each block."""
    file = read_text_file(actor, body)
    return ComparatorLog(name=file.name, text=file.text, blocks=read_log(file.text))


@router.post("/balance-traces")
def read_balance_trace(actor: Caller, body: SentTrace) -> BalanceTrace:
    """Read a force balance's trace, and reduce it. Times that are left out are proposed."""
    actor.require(Permission.READ)
    samples = samples_of(body)
    trace = BalanceTrace(times=samples.times.tolist(), readings=samples.readings.tolist())
    try:
        return trace.model_copy(
            update={"reduced": reduce_trace(body, upward=body.upward, scale_interval=body.scale_interval)}
        )
    except InvalidInputError as error:
        return trace.model_copy(update={"problems": error.problems})
