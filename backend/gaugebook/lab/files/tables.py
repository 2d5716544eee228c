from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base


class StoredFile(Base):
    """Not audited itself: the row that refers to it is, with the hash."""

    __tablename__ = "files"
    audited = False

    sha256: Mapped[str] = mapped_column(primary_key=True)
    content: Mapped[bytes]
