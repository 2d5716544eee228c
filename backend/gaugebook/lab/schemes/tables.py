import datetime

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base, Document


class SchemeVersion(Base):
    __tablename__ = "schemes"
    __table_args__ = (UniqueConstraint("number", "version"),)
    noun = "scheme"
    searched = ("title",)

    id: Mapped[int] = mapped_column(primary_key=True)
    number: Mapped[int]
    version: Mapped[int]
    title: Mapped[str]
    definition: Mapped[Document]
    valid_from: Mapped[datetime.date | None]
