import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from gaugebook.lab.database import Base, Document


class Plan(Base):
    __tablename__ = "plans"
    searched = ("title",)
    noun = "plan"

    id: Mapped[int] = mapped_column(primary_key=True)
    title: Mapped[str]

    iterations: Mapped[list["Iteration"]] = relationship(order_by="Iteration.id", lazy="selectin")


class Iteration(Base):
    """Never changed: the next attempt is a new iteration."""

    __tablename__ = "plan_iterations"

    id: Mapped[int] = mapped_column(primary_key=True)
    plan_id: Mapped[int] = mapped_column(ForeignKey("plans.id"), index=True)
    number: Mapped[int]
    note: Mapped[str]
    inputs: Mapped[Document]
    figures: Mapped[Document]
    saved_by: Mapped[str]
    saved_at: Mapped[datetime.datetime]

    def audit_subject(self) -> tuple[str, int]:
        return Plan.__tablename__, self.plan_id
