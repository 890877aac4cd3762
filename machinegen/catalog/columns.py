"""A family's columns, read off its row class, and the headers that may stand for them."""

import inspect
import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from machinegen.catalog.family import nearest
from machinegen.catalog.row import Row
from machinegen.catalog.units import PLAIN, Unit, conversion, parse_unit

_BRACKETED = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))")
_WORD = re.compile(r"[\s_.,:/-]*([^\s_.,:/-]+)")


class WrongUnit(ValueError):
    """A header names a known column, with a unit that does not suit it."""

    def __init__(self, message: str, column: str) -> None:
        super().__init__(message)
        self.column = column


class UnknownColumn(ValueError):
    """A header that starts with the name of no column."""

    def __str__(self) -> str:
        label, names = self.args
        return f"there is no such column. Did you mean {nearest(label, names)[0]}?"


@dataclass(frozen=True)
class Column:
    name: str
    stem: str  # the name without its unit
    unit: Unit
    kind: type  # of one item: float, int, bool or str
    choices: tuple[Any, ...]
    is_list: bool
    required: bool

    @property
    def is_number(self) -> bool:
        return self.kind in (float, int)

    @property
    def unit_label(self) -> str:
        """The unit as people write it: "N m/rad" for the ending "nm_per_rad"."""
        words = {"n": "N", "nm": "N m", "w": "W", "kw": "kW", "j": "J", "per": "/"}
        return " ".join(words.get(word, word) for word in self.name[len(self.stem) + 1 :].split("_")).replace(
            " / ", "/"
        )


@cache
def columns_of(row_type: type[Row]) -> dict[str, Column]:
    """In the order of a file: the name first, then the figures, then where they come from."""
    last = ("estimated", "note", "source")
    columns = {}
    for name in (*(name for name in row_type.model_fields if name not in last), *last):
        field = row_type.model_fields[name]
        kind, choices, is_list = _item_type(field.annotation)
        stem, unit = _split_unit(name) if kind in (float, int) else (name, PLAIN)
        columns[name] = Column(name, stem, unit, kind, choices, is_list, field.is_required())
    return columns


def _item_type(annotation: Any, is_list: bool = False) -> tuple[type, tuple[Any, ...], bool]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return type(arguments[0]), arguments, is_list
    if origin is Annotated or arguments:
        return _item_type(arguments[0], is_list or origin is tuple)
    return annotation, (), is_list


def _split_unit(name: str) -> tuple[str, Unit]:
    for underscore in re.finditer("_", name):
        if unit := parse_unit(name[underscore.end() :]):
            return name[: underscore.start()], unit
    return name, PLAIN


def resolve(row_type: type[Row], header: str, *, need_unit: bool = True) -> tuple[Column, float]:
    """The column that a header means, and the factor from its unit to the column's. Raises ValueError.

    "dynamic_load_n", "Dynamic Load kN" and "dynamic load [kN]" are all headers of one column.
    """
    columns = columns_of(row_type)
    if header in columns:
        return columns[header], 1
    text = unicodedata.normalize("NFKC", header).casefold().strip()
    bracketed = _BRACKETED.fullmatch(text)
    label, in_brackets = (bracketed[1], (bracketed[2] or bracketed[3] or "").strip(" -")) if bracketed else (text, "")
    causes = []
    for column in sorted(columns.values(), key=lambda column: -len(column.stem)):
        ending = _after(column.stem, label)
        if ending is None or (ending and not parse_unit(ending) and (in_brackets or not column.unit_label)):
            continue
        try:
            return column, _factor(column, [unit for unit in (ending, in_brackets) if unit], need_unit)
        except ValueError as error:
            causes.append(WrongUnit(str(error), column.name))
    if causes:
        raise causes[0]
    raise UnknownColumn(label, tuple(columns))


def _after(stem: str, label: str) -> str | None:
    """What follows the stem's words in the label; None if it does not start with them."""
    wanted = stem.replace("_", "")
    for word in _WORD.finditer(label):
        if not wanted.startswith(word[1]):
            break
        wanted = wanted.removeprefix(word[1])
        if not wanted:
            return label[word.end() :].lstrip(" _,:/-")
    return None


def _factor(column: Column, units: list[str], need_unit: bool) -> float:
    if not units:
        if column.unit_label and need_unit:
            raise ValueError(f"it names no unit. Write {column.name}, or {column.stem} with your unit in brackets.")
        return 1
    factors = [conversion(unit, column.unit) if column.is_number else None for unit in units]
    for unit, factor in zip(units, factors, strict=True):
        if factor is None:
            expected = f"is in {column.unit_label}" if column.unit_label else "has no unit"
            raise ValueError(f"{unit!r} is not a unit for {column.name}, which {expected}.")
    first, last = factors[0] or 1, factors[-1] or 1
    if not math.isclose(first, last):
        raise ValueError(f"it names two units. Write {column.stem} [{units[-1]}] or {column.stem} [{units[0]}].")
    return first


def meanings(row_type: type[Row]) -> dict[str, str]:
    """The comment that ends each column's line in its row class, for the columns that have one."""
    return {
        name: text for base in reversed(row_type.__mro__) if issubclass(base, Row) for name, text in _comments(base)
    }


@cache
def _comments(row_type: type[Row]) -> list[tuple[str, str]]:
    try:
        return re.findall(r"^    (\w+): .*  # (.+)$", inspect.getsource(row_type), re.MULTILINE)
    except OSError:  # installed without its source
        return []
