"""How a certificate's results move, as pages and documents show it."""

from decimal import Decimal

from gaugebook.formats.presentation import Presentation
from gaugebook.formats.record import STAGE_NAMES, Record, Run, Stage
from gaugebook.formats.typography import shown_unit
from gaugebook.methods.evaluation import Evaluation, Frozen
from gaugebook.metrology.decisions import Verdict, worst
from gaugebook.metrology.notation import write
from gaugebook.metrology.rounding import round_uncertainty, to_place


class Shift(Frozen):
    """Of one certified result. The numbers are unrounded, and the texts as a certificate prints them."""

    name: str
    stage: Stage
    title: str
    unit: str
    before: float
    after: float
    U: float
    shift: float
    shift_over_U: float
    verdict_before: Verdict | None
    verdict_after: Verdict | None
    before_text: str
    after_text: str
    shift_text: str

    @property
    def flips(self) -> bool:
        return self.verdict_before != self.verdict_after


class Findings(Frozen):
    path: list[str]
    """The certificates through which it depends on the suspect one, from that down."""
    shifts: list[Shift] = []
    """Worst first. Empty if it could not be evaluated again."""
    is_known: bool = False
    verdict_before: Verdict | None = None
    verdict_after: Verdict | None = None
    flips: bool = False
    """Its own verdict, or that of any result."""
    shift_over_U: float | None = None
    note: str = ""


def verdict_of(record: Record, evaluation: Evaluation) -> Verdict | None:
    if evaluation.reasons:
        return "fail"
    return (
        worst(evaluation.verdicts.values())
        if evaluation.verdicts
        else "pass"
        if record.is_verification
        else None
    )


def shifts_in(record: Record, run: Run, after: Evaluation) -> list[Shift]:
    shown = Presentation(run.evaluation, record.rounding)
    stage = f"{STAGE_NAMES[run.stage]}: " if len(record.runs) > 1 else ""
    shifts = []
    for name in shown.certified:
        old, new = run.evaluation.results[name], after.results.get(name)
        if new:
            shift = new.value - old.value
            # One digit more than U has, so that a small shift still shows.
            place = Decimal(1).scaleb(round_uncertainty(old.U or abs(shift), "nearest").adjusted() - 2)
            rounded = to_place(shift, place).scaleb(2 if old.percent else 0)
            shifts.append(
                Shift(
                    name=name,
                    stage=run.stage,
                    title=stage + title_of(shown, name),
                    unit=old.unit,
                    before=old.value,
                    after=new.value,
                    U=old.U,
                    shift=shift,
                    shift_over_U=shift / old.U if old.U else 0.0,
                    verdict_before=run.evaluation.verdicts.get(name),
                    verdict_after=after.verdicts.get(name),
                    before_text=shown.stated(old),
                    after_text=shown.stated(new),
                    shift_text="+" * (rounded > 0) + write(rounded, shown_unit(old)),
                )
            )
    return shifts


def title_of(shown: Presentation, name: str) -> str:
    """With the nominal value of its row, if that has one."""
    number = shown.evaluation.results[name].row
    rows = (
        row for table in shown.evaluation.tables if name.startswith(f"{table.name}.") for row in table.rows
    )
    nominal = next((row.nominal for row in rows if row.number == number), None)
    return shown.title(name) + (f" ({write(nominal.value, nominal.unit)})" if nominal else "")
