"""A table of text in; validated rows out, with a line for each mistake that says which cell to mend."""

import re
import warnings
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import zip_longest
from typing import Any, Generic, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from machinegen.catalog.cells import decimal_marks, is_blank, items, names_unit, read_cell
from machinegen.catalog.columns import Column, UnknownColumn, WrongUnit, columns_of, resolve
from machinegen.catalog.family import fold
from machinegen.catalog.plausibility import Yardstick
from machinegen.catalog.row import Row
from machinegen.catalog.tables import NoResult, Table
from machinegen.catalog.units import parse_unit
from machinegen.errors import InputError
from machinegen.inputs.text import InputWarning

R = TypeVar("R", bound=Row)

MAX_MISTAKES = 100

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#NV|#{3,}")
_DATE = re.compile(r"\d{4}-\d\d-\d\d(?: [\d:]+)?")
_EMPTY = "the cell is empty; fill it in"
_OWN_COLUMN = "Start the header of a column of your own with #."
_FIXES = {
    "int_from_float": "write a whole number",
    "string_pattern_mismatch": "write a metric thread without pitch or length, such as M8",
}


def refuse(mistakes: Sequence[str]) -> None:
    """Raise one InputError for all the mistakes, if there are any."""
    if len(mistakes) > MAX_MISTAKES:
        raise InputError("\n  ".join([f"the catalogue's first {MAX_MISTAKES} mistakes:", *mistakes[:MAX_MISTAKES]]))
    if len(mistakes) > 1:
        raise InputError("\n  ".join([f"the catalogue has {len(mistakes)} mistakes:", *mistakes]))
    if mistakes:
        raise InputError(mistakes[0])


class Reading(Generic[R]):
    """The good `rows` of a table by their number, and its `mistakes`. Figures must be like the `yardstick`'s."""

    def __init__(self, table: Table, row_type: type[R], yardstick: Yardstick) -> None:
        self.rows: dict[int, R] = {}
        self.mistakes: list[str] = []
        self._table, self._row_type, self._yardstick = table, row_type, yardstick
        self._header, body = _with_units(table)
        self._columns: dict[int, tuple[Column, float]] = {}
        self._places: dict[str, int] = {}
        self._read_header()
        self._header_is_good = not self.mistakes
        body = [(number, cells) for number, cells in body if not _is_comment(cells) and cells != table.header]
        self._decimal_mark = self._find_decimal_mark(body)
        self._numbers: dict[str, int] = {}
        for number, cells in body:
            if len(self.mistakes) > MAX_MISTAKES:
                break
            self._read_row(number, cells)

    def _read_header(self) -> None:
        faults: list[tuple[str, str]] = []
        unknown = []
        named = set()  # columns that a fault names, and that need no second one
        for place, header in enumerate(self._header):
            if not header or header.startswith("#"):
                continue
            try:
                column, factor = resolve(self._row_type, header)
            except UnknownColumn:
                unknown.append(header)
            except WrongUnit as error:
                faults.append((header, str(error)))
                named.add(error.column)
            else:
                if column.name in self._places:
                    faults.append((header, f"an earlier column is {column.name} too. Delete one."))
                else:
                    self._columns[place], self._places[column.name] = (column, factor), place
        absent = {name: column for name, column in columns_of(self._row_type).items() if name not in self._places}
        own = []
        for header in unknown:
            if meant := get_close_matches(header.lower().replace(" ", "_")[:100], absent, 1):
                faults.append((header, f"there is no such column. Did you mean {meant[0]}? {_OWN_COLUMN}"))
                named.add(meant[0])
            else:
                own.append(header)
        where = f"{self._table.place}, row {self._table.header_number}"
        self.mistakes += [f"{where}, column {header}: {fault}" for header, fault in faults]
        if lacking := [name for name, column in absent.items() if column.required and name not in named]:
            self.mistakes.append(f"{where}: the header lacks {', '.join(lacking)}. Add and fill in each.")
        if own:
            warnings.warn(f"{where}: not read: {', '.join(own)}. {_OWN_COLUMN}", InputWarning, stacklevel=1)

    def _find_decimal_mark(self, body: list[tuple[int, list[str]]]) -> str:
        figures = [
            item
            for place, (column, _) in self._columns.items()
            if column.is_number
            for _, cells in body
            if place < len(cells) and not cells[place].isdigit()
            for item in items(cells[place], column)
        ]
        marks = decimal_marks(figures)
        if not marks and self._table.delimiter == "," and not any("," in figure for figure in figures):
            return "."
        return marks if len(marks) == 1 else ""

    def _read_row(self, number: int, cells: list[str]) -> None:
        given = {
            column.name: cells[place]
            for place, (column, _) in self._columns.items()
            if place < len(cells) and not is_blank(cells[place], column)
        }
        name = given.get("designation", "")
        where = f"{self._table.place}, row {number}" + (f" ({_short(name)})" if name else "")
        if fault := self._shape_fault(cells):
            self.mistakes.append(f"{where}: {fault}")
            return
        values: dict[str, Any] = {}
        faults: list[tuple[str, str]] = []
        for column_name, cell in given.items():
            try:
                values[column_name] = self._value(cell, *self._columns[self._places[column_name]])
            except ValueError as error:
                faults.append((column_name, f"{_short(cell)!r}: {error}"))
        try:
            row = self._row_type.model_validate(values)
        except ValidationError as error:
            unread = {column_name for column_name, _ in faults}
            faults += [f for detail in error.errors() for f in self._explain(detail, given) if f[0] not in unread]
        else:
            if self._header_is_good and not faults:
                faults = self._doubts(row, given)
                self.rows[number] = row
        if name and (earlier := self._numbers.setdefault(fold(name), number)) != number:
            faults.append(("designation", f"row {earlier} has the same one. Rename or delete one"))
        if len(empty := [column_name for column_name, fault in faults if fault == _EMPTY]) > 3:
            faults = [fault for fault in faults if fault[1] != _EMPTY]
            faults.append(("", f"fill in {', '.join(empty)}; or start the row with '# ' if it is a remark"))
        for column_name, fault in faults:
            column = f", column {self._header[self._places[column_name]]}" if column_name else ""
            self.mistakes.append(f"{where}{column}: {fault}.")

    def _shape_fault(self, cells: list[str]) -> str:
        """A cell too many or too few moves figures under the wrong headers."""
        delimiter, width = self._table.delimiter, len(self._header)
        if sum(map(bool, cells)) == 1 and sum(map(bool, self._header)) > 2:
            return "it has only one cell. Fill in the row, or start it with '# ' if it is a remark."
        # A short row is taken only if it ends in text under a column of text, which shows that nothing has moved.
        last = self._columns.get(len(cells) - 1)
        is_anchored = last and not last[0].is_number and any(map(str.isalpha, cells[-1]))
        is_short = any(self._header[len(cells) :]) and not is_anchored
        is_long = any(cells[width:]) or (len(cells) > width and delimiter == ",")
        if delimiter and (is_long or is_short):
            return (
                f"{len(cells)} cells under {width} headers. Give one cell a column, "
                f"and put quotes around a cell that holds {delimiter!r}."
            )
        for place, (header, cell) in enumerate(zip_longest(self._header, cells, fillvalue=""), start=1):
            if cell and not header:
                return f"cell {place} ({_short(cell)!r}) has no header. Add one. {_OWN_COLUMN}"
        return ""

    def _value(self, cell: str, column: Column, factor: float) -> Any:
        if isinstance(cell, NoResult):
            raise ValueError("the formula was saved without its result; open the workbook and save it again")
        if cell[0] == "#" and _SPREADSHEET_ERROR.fullmatch(cell):
            raise ValueError("this is a spreadsheet's error; mend the formula")
        if column.is_number and len(cell) >= 10 and _DATE.fullmatch(cell):
            raise ValueError(
                "the spreadsheet made a date of this figure; format the cell as a number and type it again"
            )
        value = read_cell(cell, column, factor, self._decimal_mark)
        if column.name == "estimated":
            return tuple(self._estimated_column(item) for item in value)
        return value

    def _estimated_column(self, item: str) -> str:
        if item.lower() == "all":
            return "all"
        try:
            return resolve(self._row_type, item, need_unit=False)[0].name
        except ValueError as error:
            raise ValueError(f"{item}: {error} List columns with ; between them, or write all") from None

    def _explain(self, detail: ErrorDetails, given: dict[str, str]) -> list[tuple[str, str]]:
        message = detail["msg"].removeprefix("Value error, ").replace("Input should", "it must")
        if not detail["loc"]:
            return [("", line) for line in message.split("\n")] if self._header_is_good else []
        column = str(detail["loc"][0])
        if column not in given:
            return [(column, _EMPTY)] if column in self._places else []
        if detail["type"] in ("missing", "too_short", "too_long"):
            message = "it has the wrong number of items; put ; between them, as the template does"
        return [(column, f"{_short(given[column])!r}: {_FIXES.get(detail['type'], message)}")]

    def _doubts(self, row: R, given: dict[str, str]) -> list[tuple[str, str]]:
        faults = [
            (name, "a rating cannot be 0; leave the cell empty if the maker gives none")
            for name in row.missing
            if name in given
        ]
        confirmed = {name for name, cell in given.items() if names_unit(cell)}
        return faults + self._yardstick.doubts(row, confirmed)


def _with_units(table: Table) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header and the rows, where a first row of nothing but units belongs to the header."""
    units = [cell.strip("[]()- ") for cell in table.rows[0][1]] if table.rows else []
    if not any(units) or any(units[len(table.header) :]) or not all(parse_unit(unit) for unit in units if unit):
        return table.header, table.rows
    pairs = zip_longest(table.header, units[: len(table.header)], fillvalue="")
    return [f"{header} [{unit}]" if unit else header for header, unit in pairs], table.rows[1:]


def _is_comment(cells: list[str]) -> bool:
    """A row that starts with "# ", or is one cell that starts with "#". "#40" may be a designation."""
    first, *others = filter(None, cells)
    return first.startswith("#") and (not others or (bool(cells[0]) and first[1:2] in ("", " ")))


def _short(cell: str) -> str:
    return str(cell) if len(cell) <= 60 else f"{cell[:57]}..."
