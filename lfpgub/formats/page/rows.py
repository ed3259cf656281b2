"""A line under a header, cut into its label and its entries."""

import re
from collections.abc import Iterator
from itertools import groupby

from lfpgub.errors import LfpError, brief
from lfpgub.formats.page.entries import MARKS, read_entry
from lfpgub.formats.page.header import (
    COST,
    COUNT,
    LABEL,
    OTHER,
    RATIO,
    UNIT,
    VALUE,
    VARIABLE,
    Header,
    Names,
    cells_of,
    key,
)
from lfpgub.formats.page.printed import Entry, Row
from lfpgub.model.names import counted
from lfpgub.model.numbers import ZERO

_SET = re.compile(r"^\s*(?:S0|block .+?)(?: ?★|(?=\t|  |\s*\Z))")
_STATED = re.compile(r"(?<![^\s,;|])([^\W\d][\w^()']*+) *= *([^\s,;|]+(?:,[0-9]+)?)[,;]?")
_A_WORD = re.compile(r"(?<![^\W\d])(?!delta)[^\W\d]{3}", re.IGNORECASE)
_SIGN_APART = re.compile(r"(?:^|(?<=  )|(?<=[|\t]))([+-]) (?=[0-9.M(])")
_SUM_APART = re.compile(r"(?<=M) ([+-]) (?=[0-9.(])|(?<=[0-9)]) ([+-]) (?=[0-9./()]*M)|(?<=[0-9]) ?(=) ?(?=[-0-9])")
# What a row may lack, the likeliest first.
_OPTIONAL = {True: (RATIO, COUNT, OTHER), False: (COST, RATIO, OTHER, COUNT, VALUE, UNIT)}


class Rows:
    """The reader of the rows under one header, which it completes once it sees where the values stand."""

    def __init__(self, header: Header, names: Names, comma: str) -> None:
        self.header, self.names = header, names
        self.comma = "" if header.separator == "," else comma
        self.unknown: set[str] = set()  # Headings that mean nothing to us, over figures.

    def is_parted(self, line: str) -> bool:
        """Whether the line has the header's separators, and so may leave cells blank."""
        return bool(self.header.separator) and len(cells_of(line, self.header.separator)) > len(self.header.columns)

    def figures_in(self, line: str) -> int:
        cells = cells_of(line, self.header.separator) if self.is_parted(line) else None
        words = self._words(line)[0] if cells is None else [read_entry(cell, self.comma) for cell in cells]
        return sum(isinstance(word, Entry) and word.value is not None for word in words)

    def is_row(self, line: str, is_adjacent: bool) -> bool:
        """A caption has few figures, or many words. Straight after a row, even a broken one is a row."""
        figures, width = self.figures_in(line), len(self.header.columns)
        if self.is_parted(line):
            label = "".join(cells_of(line, self.header.separator))
            return figures > 0 or (is_adjacent and bool(label) and not _A_WORD.search(label))
        texts = sum(isinstance(word, str) for word in self._words(line)[0])
        return figures >= (min(width, 2) if is_adjacent else max(width, 3)) and texts <= figures + 3

    def row(self, line: str, number: int, is_above: bool = False) -> Row:
        row = Row(number, is_above=is_above)
        if self.header.texts[0].startswith("set"):
            line = _SET.sub("", line.replace("S0★", "S0 ★"))
        placed = self._by_position(line, row) if self.header.separator else None
        if placed is None:
            placed = self._by_count(line, row)
        for at, (role, text) in enumerate(zip(self.header.roles, self.header.texts)):
            cell = placed.get(at, "")
            is_zero = role == VARIABLE or (role == VALUE and self.is_basic(row.label))
            if is_zero and (cell == "" or (isinstance(cell, Entry) and cell.text in ("-", "--"))):
                cell = Entry("" if cell == "" else "-", ZERO)
            row.cells.append(cell)
            if isinstance(cell, Entry):
                self._file(row, role, text, cell)
        return row

    def is_basic(self, label: str) -> bool:
        return key(label) in map(key, self.header.columns) or label in self.names.columns

    def _file(self, row: Row, role: str, text: str, entry: Entry) -> None:
        if role == VARIABLE:
            row.entries[text] = entry
        elif role == RATIO:
            row.ratio = entry
        elif entry.value is None:
            pass
        elif role == VALUE:
            row.value = entry
        elif role == COST:
            row.costs["d" if key(text)[0] == "d" else "c"] = entry
        elif role == UNIT:
            row.units[text] = entry
        elif role == OTHER or (role == LABEL and VARIABLE in self.header.roles[: len(row.cells)]):
            self.unknown.add(text)

    def _words(self, line: str) -> tuple[list[Entry | str], list[tuple[str, Entry]]]:
        """The entries and the words of a line in which only spaces are trusted, and what it states as Z = 12."""
        if self.header.separator in (",", ";"):
            line = "  ".join(cells_of(line, self.header.separator))
        line, stated = self._without_statements(line)
        line = _SUM_APART.sub(lambda joint: "".join(joint.groups("")), _SIGN_APART.sub(r"\1", line))
        line = re.sub(r"(?<=[^\W\d]) ?- (?=[^\W\dM])", "-", re.sub("(?<=\u0304) - ", "-", line))
        return [read_entry(word, self.comma) or word for word in cells_of(line, "")], stated

    def _without_statements(self, text: str) -> tuple[str, list[tuple[str, Entry]]]:
        found = {
            each[0]: (self.names.meant(each[1]), read_entry(each[2], self.comma)) for each in _STATED.finditer(text)
        }
        stated = {typed: (name, entry) for typed, (name, entry) in found.items() if entry and entry.value is not None}
        return _STATED.sub(lambda each: " " if each[0] in stated else each[0], text), list(stated.values())

    def _by_position(self, line: str, row: Row) -> dict[int, Entry | str] | None:
        """None if the cells do not line up with the header's."""
        roles, cells = self.header.roles, cells_of(line, self.header.separator)
        while len(cells) > len(roles) and not cells[-1]:
            cells.pop()
        if len(cells) == len(roles) + 1 and roles[0] != LABEL and not read_entry(cells[0], self.comma):
            self._add_column(0, LABEL)
        elif len(cells) == len(roles) + 1 and VALUE not in roles:
            self._add_column(len(roles), VALUE)
        is_short = len(cells) < len(roles) and (self.header.separator == "|" or all(cells))
        if len(cells) > len(roles) or is_short:
            return None
        placed: dict[int, Entry | str] = {}
        labels: list[str] = []
        for at, cell in enumerate(cells):
            text, stated = self._without_statements(cell)
            row.stated += stated
            placed[at] = read_entry(text, self.comma) or (cell if stated else self.names.meant(text))
            if isinstance(placed[at], str) and (label := self.names.meant(text)):
                if roles[at] == VARIABLE or (roles[at] == VALUE and any(map(self.is_basic, labels))):
                    raise LfpError(f"{brief(label)!r}, under {self.header.texts[at]}, is not a number")
                labels += [label] * (roles[at] not in (RATIO, OTHER) or at < roles.index(VARIABLE))
        row.label = self._label(labels, row)
        if VALUE not in roles and not row.is_above:
            spare = [at for at, cell in placed.items() if roles[at] == LABEL and isinstance(cell, Entry)]
            last = max(at for at, role in enumerate(roles) if role == VARIABLE)
            if spare:
                roles[next((at for at in spare if at > last), spare[-1])] = VALUE
        return placed

    def _by_count(self, line: str, row: Row) -> dict[int, Entry | str]:
        words, row.stated = self._words(line)
        entries = [word for word in words if isinstance(word, Entry)]
        runs = [list(map(str, run)) for is_text, run in groupby(words, lambda word: isinstance(word, str)) if is_text]
        if len(runs) > 1 + any(
            isinstance(word, str) for word in words[-1:]
        ):  # Words after the last entry are a remark.
            raise LfpError(f"{brief(runs[1][0])!r} is not a number")
        labels = [self.names.meant(word) for run in runs[:1] for word in run]
        row.label = self._label(labels, row)
        places = [at for at, role in enumerate(self.header.roles) if role != LABEL]
        if VALUE not in self.header.roles and len(entries) == len(places) + 1:
            self._add_column(self._place_of_values(row.label, entries), VALUE)
        if LABEL not in self.header.roles and row.label:
            self._add_column(0, LABEL)
        places = list(self._places(len(entries), self.is_basic(row.label)))
        if len(places) != len(entries):
            advice = "; a zero may be left blank only between tabs, commas or bars" * (len(entries) < len(places))
            raise LfpError(
                f"this row has {counted(len(entries), 'figure')}, but its header asks for {len(places)}{advice}"
            )
        shown = ", ".join([" ".join(labels), *(f"{name} = {entry.text}" for name, entry in row.stated)]).strip(", ")
        label = {self.header.roles.index(LABEL): shown} if LABEL in self.header.roles else {}
        return {**label, **dict(zip(places, entries))}

    def _places(self, count: int, is_basic: bool) -> Iterator[int]:
        roles = self.header.roles
        places = [at for at, role in enumerate(roles) if role != LABEL]
        for optional in _OPTIONAL[is_basic]:
            fewer = [at for at in places if roles[at] != optional]
            if len(fewer) >= count:
                places = fewer
        return iter(places)

    def _label(self, labels: list[str], row: Row) -> str:
        basic = [label for label in [*labels, *(name for name, _ in row.stated)] if self.is_basic(label)]
        if len(basic) == 1 and len(labels) <= 1:
            return basic[0]
        if basic and labels and self.is_basic(labels[-1]) and not self.is_basic(labels[0]) and "-" not in labels[0]:
            return labels[-1] if key(labels[-1]) not in ("z", "c", "d") else " ".join(labels)
        return " ".join(MARKS.sub("", label) for label in labels) or "".join(name for name, _ in row.stated[-1:])

    def _place_of_values(self, label: str, entries: list[Entry]) -> int:
        """On the right, unless only the other side puts the row's 1 under its own name."""
        roles, texts = self.header.roles, self.header.texts
        figured = [key(text) for role, text in zip(roles, texts) if role != LABEL]
        own = figured.index(key(label)) if key(label) in figured else None
        if own is not None and entries[own].value != 1 and entries[own + 1].value == 1:
            return roles.index(VARIABLE)
        return max(at for at, role in enumerate(roles) if role in (VARIABLE, UNIT)) + 1

    def _add_column(self, at: int, role: str) -> None:
        self.header.roles.insert(at, role)
        self.header.texts.insert(at, "")
