from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, declared_attr, mapped_column, relationship

from gaugebook.lab.database import Base, Revised


class Customer(Revised):
    __tablename__ = "customers"
    noun = "customer"
    searched = ("name", "address", "contact")

    name: Mapped[str]
    address: Mapped[str]
    country: Mapped[str]
    contact: Mapped[str]


class Contact(Revised):
    __tablename__ = "contacts"
    noun = "contact"
    searched = ("name", "email")

    customer_id: Mapped[int] = mapped_column(ForeignKey("customers.id"), index=True)
    name: Mapped[str]
    position: Mapped[str]
    email: Mapped[str]
    telephone: Mapped[str]
    gets_reminders: Mapped[bool]
    active: Mapped[bool]
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))

    def audit_subject(self) -> tuple[str, int]:
        return Customer.__tablename__, self.customer_id


class OfCustomer(Base):
    """A record that a customer's users may see, through operations that ask only for READ_OWN."""

    __abstract__ = True

    customer_id: Mapped[int | None] = mapped_column(ForeignKey("customers.id"), index=True)

    @declared_attr
    def customer(cls) -> Mapped[Customer | None]:
        return relationship(lazy="joined")

    @property
    def customer_name(self) -> str | None:
        return self.customer.name if self.customer else None
