"""What a person can say about a table where the table itself does not."""

from typing import Annotated

from pydantic import Field

from gaugebook.formats.text_files import ENCODINGS
from gaugebook.methods.about import About
from gaugebook.methods.form import Form

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}
DATE_ORDERS = {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}


class ReadingOptions(Form):
    """Whatever is left out is found from the table."""

    sheet: Annotated[str | None, About("Sheet")] = None
    encoding: Annotated[str | None, About("Encoding", choices=ENCODINGS)] = None
    separator: Annotated[
        str | None, About("Separator", choices={name: name.capitalize() for name in SEPARATORS})
    ] = None
    decimal_mark: Annotated[
        str | None, About("Decimal mark", choices={"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"})
    ] = None
    date_order: Annotated[str | None, About("Order of dates", choices=DATE_ORDERS)] = None
    heading_row: Annotated[int | None, Field(ge=1, le=1000), About("Row of the headings")] = None
