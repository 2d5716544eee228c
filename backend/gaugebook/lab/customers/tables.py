from sqlalchemy.orm import Mapped, mapped_column

from gaugebook.lab.database import Base


class Customer(Base):
    __tablename__ = "customers"
    noun = "customer"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    address: Mapped[str]
    contact: Mapped[str]
