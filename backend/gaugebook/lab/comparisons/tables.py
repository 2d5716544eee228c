import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import NOT_AUDITED, Document, Revised


class Comparison(Revised):
    __tablename__ = "comparisons"
    noun = "comparison"
    searched = ("title",)

    title: Mapped[str]
    date: Mapped[datetime.date]
    equipment_id: Mapped[int | None] = mapped_column(ForeignKey("equipment.id"))
    remarks: Mapped[str]
    inputs: Mapped[Document]
    evaluation: Mapped[Document] = mapped_column(deferred=True, info=NOT_AUDITED)
    is_satisfactory: Mapped[bool]
