"""How large a table may be. Each limit is checked before the work that it guards."""

from gaugebook.methods.problems import InvalidInputError

LARGEST_FILE = 20 * 2**20
LARGEST_UNPACKED = 200 * 2**20
MOST_ROWS = 100_000
MOST_COLUMNS = 500
MOST_CELLS = 5_000_000
ROWS_ABOVE = 50
"""Room for a title and the headings, which do not count as rows."""


def require_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise InvalidInputError.at("file", f"is larger than {LARGEST_FILE // 2**20} MiB")


def require_unpacked_size(size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise InvalidInputError.at("file", f"unpacks to more than {LARGEST_UNPACKED // 2**20} MiB")


def require_extent(rows: int, columns: int = 1) -> None:
    if rows > MOST_ROWS + ROWS_ABOVE:
        raise InvalidInputError.at("file", f"has more than {MOST_ROWS} rows: split it")
    if columns > MOST_COLUMNS:
        raise InvalidInputError.at("file", f"has more than {MOST_COLUMNS} columns")
    if rows * columns > MOST_CELLS:
        raise InvalidInputError.at("file", f"has more than {MOST_CELLS} cells: split it")
