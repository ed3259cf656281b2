"""Labelled tables for the notebooks. Copies of them import this module, so it stays as it is."""

from collections.abc import Collection, Iterable, Sequence
from numbers import Rational
from typing import Any

from lfpgub.model.numbers import exact
from lfpgub.views.document import Beside, Content, Name, Table, matrix_table, simple_table
from lfpgub.views.html import as_html
from lfpgub.views.text import as_text


class Tables:
    """Tables side by side, in plain HTML that shows without a kernel. Join two with +."""

    def __init__(self, *tables: Table) -> None:
        self.tables = tables

    def __add__(self, other: "Tables") -> "Tables":
        return Tables(*self.tables, *other.tables)

    def __repr__(self) -> str:
        return as_text([Beside(self.tables)])

    def _repr_html_(self) -> str:
        return as_html([Beside(self.tables)])


def table(headings: Sequence[Any], rows: Iterable[Iterable[Any]], title: str = "") -> Tables:
    return Tables(simple_table(title, list(map(_content, headings)), ([*map(_content, row)] for row in rows), None))


def show(
    matrix: Any, rows: Sequence[str], columns: Sequence[str], title: str = "", marked: Collection[str] = ()
) -> Tables:
    """A SymPy matrix with its rows and columns named. Those that are ``marked`` stand out."""
    entries = [[*map(_content, line)] for line in matrix.tolist()]
    plain = matrix_table(title, [*map(Name, rows)], [*map(Name, columns)], entries)
    groups = [
        [
            [
                cell._replace(chosen=name in marked or row[0].content in marked)
                for name, cell in zip([None, *columns], row)
            ]
            for row in group
        ]
        for group in plain.groups
    ]
    return Tables(plain._replace(groups=groups))


def _content(entry: Any) -> Content:
    is_number = isinstance(entry, Rational) and not isinstance(entry, bool)
    return exact(entry, "") if is_number else Name(entry)
