from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Document, Revised


class WorksheetTemplate(Revised):
    __tablename__ = "worksheet_templates"
    noun = "template"
    searched = ("name", "method_title", "manufacturer", "model")

    name: Mapped[str]
    method: Mapped[str] = mapped_column(index=True)
    method_title: Mapped[str]
    manufacturer: Mapped[str]
    model: Mapped[str]
    inputs: Mapped[Document]
    active: Mapped[bool]
