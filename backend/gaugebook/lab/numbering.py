"""Numbers for certificates, orders and cases."""

from sqlalchemy import select
from sqlalchemy.orm import InstrumentedAttribute

from gaugebook.lab.certificates.tables import NumberSeries
from gaugebook.lab.laboratory import Work
from gaugebook.lab.settings.schemas import serial_in


def next_number(
    work: Work, column: InstrumentedAttribute[str], pattern: str, digits: int = 4, after: str = ""
) -> str:
    """Writers take turns and a refusal rolls the counter back, so numbers have no twin and no gap.

    `after` is a number that was used elsewhere. It counts only in its own year.
    """
    pattern = pattern.replace("{year}", str(work.today.year))
    name = f"{column.class_.__tablename__}/{pattern}"
    series = work.session.get(NumberSeries, name) or work.add(NumberSeries(name=name, last_number=0))
    series.last_number = max(series.last_number, serial_in(after, pattern) or 0)
    while True:
        series.last_number += 1
        number = pattern.replace("{number}", f"{series.last_number:0{digits}d}")
        # An earlier pattern may have produced the same text.
        if not work.session.scalar(select(column).where(column == number)):
            return number
