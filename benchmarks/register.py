"""Five years of an imagined laboratory, as narrow rows that say how each copy differs from its original."""

import datetime
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

YEARS, ITEMS_IN_ORDER, TECHNICIANS = 5, 5, 8
FIRST_ID = 1000
"""The originals have lower ids."""
COMPLETE_EVERY = 20
"""Only these items have the frozen records and stored results, which are most of the bytes."""
OPEN_SHARE = 0.03

_MAKERS = (
    *("Imaginary Instruments", "Fiktiv Meßtechnik", "Вымышленный завод", "Appareils Supposés"),
    *("虚构仪器厂", "Made-up Metrology", "Påhittad Mätteknik", "Notional Vacuum", "Pretend Precision"),
)
_NAMES = {
    "weight": ("Weight, 1 kg", "Kilogram with knob", "Prüfgewicht", "Гиря образцовая", "Étalon de masse"),
    "diaphragm-gauge": (
        "Diaphragm gauge",
        "Capacitance manometer",
        "Druckaufnehmer",
        "Вакуумметр",
        "薄膜真空计",
    ),
}
_PLACES = ("bench", "line", "chamber", "cleanroom", "Prüfstand", "стенд", "store", "furnace")
_TRADES = ("Coatings", "Pharma", "Wägetechnik", "Optique", "Полупроводники", "Aerospace", "Dairy")
_SYLLABLES = ("ba", "dor", "fi", "gu", "ka", "len", "mü", "no", "pra", "ri", "sto", "tek", "vé", "zu")

Row = dict[str, Any]


@dataclass(frozen=True)
class Original:
    kind: str
    equipment_id: int
    calibration_id: int


class Register:
    """Each item comes back every year, in an order with four others. One customer owns a fifth of all."""

    def __init__(self, size: int, originals: Sequence[Original], today: datetime.date) -> None:
        self._random, self._size, self._today = random.Random(size), size, today
        self.customers = [self._customer(FIRST_ID + number) for number in range(size // 15)]
        owners = [self._owner() for _ in range(size // ITEMS_IN_ORDER)]
        self.items = [
            self._item(number, self._random.choice(originals), owners[number // ITEMS_IN_ORDER])
            for number in range(size)
        ]

    def _customer(self, customer_id: int) -> Row:
        name, town = ("".join(self._random.choices(_SYLLABLES, k=count)).title() for count in (4, 3))
        return {
            "id": customer_id,
            "name": f"{name} {self._random.choice(_TRADES)}",
            "address": f"{self._random.randint(1, 200)} Imaginary Road\n{town}",
        }

    def _owner(self) -> int | None:
        draw = self._random.random()
        if draw < 0.3:
            return None if draw < 0.1 else FIRST_ID
        return self._random.choice(self.customers)["id"]

    def _item(self, number: int, original: Original, owner: int | None) -> Row:
        pick, digits = self._random.choice, f"{self._random.randrange(10**7):07d}"
        name = f"{pick(_NAMES[original.kind])}, {pick(_PLACES)} {self._random.randint(1, 40)}"
        last, months = self._day((YEARS - 1) * self._size + number), pick((6, 12, 12, 12, 24, None))
        asset_number = f"EQ-{FIRST_ID + number:06d}"
        return {
            "id": FIRST_ID + number,
            "original_item": original.equipment_id,
            "original_calibration": original.calibration_id,
            "asset_number": asset_number,
            "name": name,
            "label": f"{asset_number} {name}",
            "manufacturer": pick(_MAKERS),
            "model": f"{pick(('CDG', 'MX', 'ВД', 'Type'))}-{self._random.randint(10, 99)}",
            "serial_number": pick((digits, f"SN{digits}", f"{digits[:2]}/{digits[2:]}-{pick('ABC')}")),
            "customer_id": owner,
            "status": "retired" if self._random.random() < 0.07 else "in-service",
            "interval_months": months,
            "calibrated_on": last,
            "due_on": months and last + datetime.timedelta(days=months * 365 // 12),
        }

    def _day(self, number: int) -> datetime.date:
        return self._today - datetime.timedelta(days=YEARS * 365 - 1 - number * 365 // self._size)

    def _is_open(self, number: int) -> bool:
        return number >= (1 - OPEN_SHARE) * YEARS * self._size

    def calibrations(self) -> Iterator[Row]:
        issued: Counter[int] = Counter()
        for number in range(YEARS * self._size):
            item, day = self.items[number % self._size], self._day(number)
            status = self._random.choice(("draft", "submitted")) if self._is_open(number) else "approved"
            issued[day.year] += status == "approved"
            yield {
                "id": FIRST_ID + number,
                "original": item["original_calibration"],
                "equipment_id": item["id"],
                "order_id": item["customer_id"] and FIRST_ID + number // ITEMS_IN_ORDER,
                "customer_id": item["customer_id"],
                "operator_id": FIRST_ID + self._random.randrange(TECHNICIANS),
                "title": item["label"],
                "order_reference": self._reference(number) if item["customer_id"] else "",
                "status": status,
                "day": day,
                "number": f"C-{day.year}-{issued[day.year]:06d}",
                "is_complete": item["id"] % COMPLETE_EVERY == 0,
            }

    def _reference(self, number: int) -> str:
        return f"PO {number // ITEMS_IN_ORDER * 7919 % 10**6:06d}"

    def orders(self) -> Iterator[Row]:
        for number in range(0, YEARS * self._size, ITEMS_IN_ORDER):
            day, days = self._day(number), self._random.randint(2, 20)
            stages = ("requested", "accepted", "in-progress", "in-progress", "ready")
            is_open = self._is_open(number)
            if owner := self.items[number % self._size]["customer_id"]:
                yield {
                    "id": FIRST_ID + number // ITEMS_IN_ORDER,
                    "number": f"O-{day.year}-{number // ITEMS_IN_ORDER:06d}",
                    "customer_id": owner,
                    "customer_reference": self._reference(number),
                    "requested_on": day,
                    "promised_on": day + datetime.timedelta(days=14),
                    "status": self._random.choice(stages) if is_open else "dispatched",
                    "dispatched_on": None if is_open else day + datetime.timedelta(days=days),
                    "turnaround_days": None if is_open else days,
                }
