"""What a page holds: tables of entries, each with its line."""

from dataclasses import dataclass, field

from lfpgub.errors import ParseError
from lfpgub.model.numbers import ZERO, Q


@dataclass(eq=False)
class Entry:
    """``value`` + ``m`` · M, to within ``slack``. A dash or an infinity has no value."""

    text: str
    value: Q | None
    m: Q = ZERO
    slack: Q = ZERO


@dataclass
class Row:
    """``cells`` is the row as it is shown again. The other fields hold the same entries, by what they stand for."""

    line: int
    label: str = ""
    cells: list[Entry | str] = field(default_factory=list)
    entries: dict[str, Entry] = field(default_factory=dict)  # By the name of the column.
    value: Entry | None = None
    ratio: Entry | None = None
    costs: dict[str, Entry] = field(default_factory=dict)  # c_B and d_B, by their letter.
    units: dict[str, Entry] = field(default_factory=dict)  # In the objective's own column, by its name.
    stated: list[tuple[str, Entry]] = field(default_factory=list)  # As in "Z = 12".
    is_above: bool = False  # Above the names of the columns.


@dataclass
class Printed:
    """One tableau, or several under one header. ``caption`` is the text since the table before."""

    line: int
    caption: list[str]
    head: list[str]
    columns: list[str]
    rows: list[Row] = field(default_factory=list)
    is_dictionary: bool = False


@dataclass
class Page:
    """``unread`` lists what has figures but cannot be marked, and ``closing`` is the text after the last table."""

    text: list[str]
    tables: list[Printed] = field(default_factory=list)
    closing: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)

    def error(self, line: int, cause: str) -> ParseError:
        return ParseError(cause, line, None, self.text[line - 1])
