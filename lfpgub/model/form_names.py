"""The names that people see for the rows and columns of a standard form."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lfpgub.model.names import unknown_name, unused
from lfpgub.model.program import Program


class RowOrigin(NamedTuple):
    """A row states the program's row number ``row``, or else the upper bound of ``variable``.

    A row with two different limits stands twice; the second, for its lower limit, has ``is_second`` set.
    """

    row: int | None
    variable: str = ""
    is_second: bool = False


class FormNames:
    """``rows`` and ``columns`` by number, and ``notes`` that explain each name which cannot be guessed."""

    def __init__(
        self,
        program: Program,
        origins: list[RowOrigin],
        parts: list[tuple[str, int]],
        unit_rows: list[int],
        slacks: int,
        numbers_slacks: bool,
    ) -> None:
        self.rows: list[str] = []
        self.columns: list[str] = []
        self.notes: list[str] = []
        taken_rows, taken = set(program.row_index), set(program.variables)
        suffixes = [self._add_row(program, origin, taken_rows) for origin in origins]
        for variable, sign in parts:
            self._add_part(program, variable, sign, taken)
        stem, first = next_variable(program.variables) if numbers_slacks else ("", 0)
        for count, i in enumerate(unit_rows):
            letter, role = ("s", "slack") if count < slacks else ("a", "artificial variable")
            wanted = f"{stem}{first + count}" if numbers_slacks else letter + suffixes[i]
            if (name := _add_new(self.columns, wanted, taken)) != wanted:
                self.notes.append(f"the {role} of row {self.rows[i]} is {name}, because {wanted} is taken")
        self._column_index = {name: j for j, name in enumerate(self.columns)}

    def column(self, name: object) -> int:
        """The number of the column that a user names, by a string or a SymPy symbol."""
        if str(name) not in self._column_index:
            raise unknown_name(name, "column", self.columns)
        return self._column_index[str(name)]

    def _add_row(self, program: Program, origin: RowOrigin, taken: set[str]) -> str:
        """Name the row, and return what follows the s in the name of its slack."""
        if origin.row is None:
            name = _add_new(self.rows, f"{origin.variable}_max", taken)
            self.notes.append(f"row {name} is the upper bound of {origin.variable}")
            return f"_{name}"
        row = program.rows[origin.row]
        if origin.is_second:
            name = _add_new(self.rows, f"{row.name}_min", taken)
            self.notes.append(f"row {name} is the lower limit of row {row.name}")
            return f"_{name}"
        self.rows.append(row.name)
        return f"_{row.name}" if row.labelled else str(origin.row + 1)

    def _add_part(self, program: Program, variable: str, sign: int, taken: set[str]) -> None:
        lower, upper = program.interval(variable)
        if lower == 0:
            self.columns.append(variable)
        elif lower is None and upper is None:
            _add_new(self.columns, f"{variable}_pos" if sign > 0 else f"{variable}_neg", taken)
            if sign < 0:
                self.notes.append(f"{variable} = {self.columns[-2]} - {self.columns[-1]}")
        else:
            primed = _add_new(self.columns, f"{variable}'", taken)
            self.notes.append(f"{variable} = {lower} + {primed}" if sign > 0 else f"{variable} = {upper} - {primed}")


def next_variable(variables: Sequence[str]) -> tuple[str, int]:
    """The stem and the number of the variable that would come next: x and 3 after x1, x2, and after x, y."""
    numbered = [re.fullmatch(r"(\D+)([0-9]{1,9})", name) for name in variables]
    if all(numbered) and len(stems := {found[1] for found in numbered if found}) == 1:
        return stems.pop(), max(int(found[2]) for found in numbered if found) + 1
    return "x", len(variables) + 1


def _add_new(names: list[str], wanted: str, taken: set[str]) -> str:
    names.append(unused(wanted, taken))
    taken.add(names[-1])
    return names[-1]
