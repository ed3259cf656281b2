"""The tableaux of a page, each with the basis that it stands for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from lfpgub.errors import brief
from lfpgub.formats.page.header import OBJECTIVE_LETTER, is_slack_like, key
from lfpgub.formats.page.printed import Entry, Page, Printed, Row
from lfpgub.marking.amounts import Amount, admits
from lfpgub.marking.naming import Naming, namings, unplaced, variable_columns, with_every_artificial
from lfpgub.method.basis import Basis, assemble
from lfpgub.method.edge import tableau_column
from lfpgub.model.names import counted, listing
from lfpgub.model.numbers import ZERO
from lfpgub.model.standard import StandardForm, Vector

VALUES = -1  # Stands for the column of values wherever a column's number can.

_OBJECTIVE = re.compile(rf"{OBJECTIVE_LETTER.pattern}|[wrgdδζξ]|[cdzδ]j?\u0304?[12]?j?|row[0-9]+|r0|")


@dataclass
class Draft:
    """One printed tableau, before its names are understood. Each row of ``body`` has its basic variable's name."""

    printed: Printed
    body: list[tuple[str, Row]]
    others: list[Row]


@dataclass(eq=False)
class Sheet:
    """One printed tableau and the true one. ``body`` has her rows by basic column."""

    number: int
    printed: Printed
    naming: Naming
    body: dict[int, Row]
    others: list[Row]
    basis: Basis
    _columns: dict[int, Vector] = field(default_factory=dict)

    def true(self, i: int, j: int) -> Amount:
        if j not in self._columns:
            self._columns[j] = self.basis.values() if j == VALUES else tableau_column(self.basis, j)
        return Amount(self._columns[j].get(i, ZERO))

    def entries(self, row: Row) -> dict[int, Entry]:
        """By column, in the order in which they are printed."""
        by_column = {self.naming[name]: entry for name, entry in row.entries.items()}
        by_column |= {VALUES: row.value} if row.value else {}
        place = {id(cell): at for at, cell in enumerate(row.cells)}
        return dict(sorted(by_column.items(), key=lambda item: place[id(item[1])]))

    def orientation(self, j: int) -> int:
        """A dictionary has the non-basic columns on the other side."""
        return -1 if self.printed.is_dictionary and j != VALUES else 1

    def name(self, j: int) -> str:
        return "value" if j == VALUES else next((name for name in self.naming if self.naming[name] == j), "?")

    @property
    def has_artificials(self) -> bool:
        shown = [*self.body, *map(self.naming.__getitem__, self.printed.columns)]
        return max(shown, default=0) >= self.basis.form.real

    def misfits(self) -> int:
        return sum(
            not admits(entry, self.true(i, j).times(self.orientation(j)))
            for i, row in self.body.items()
            for j, entry in self.entries(row).items()
        )


def read_sheets(page: Page, form: StandardForm) -> list[Sheet]:
    """Under the naming of the slacks that fits the figures best."""
    drafts = list(_drafts(page, form))
    if not drafts:
        raise page.error(page.tables[0].line, "no whole tableau is found here")
    used = [(name, draft) for draft in drafts for name in (*draft.printed.columns, *dict(draft.body))]
    names, flat = list(dict(used)), with_every_artificial(form)
    best: tuple[int, int, list[Sheet | str]] | None = None
    for naming in namings(form, names):
        tried = [_sheet(number, draft, naming, flat) for number, draft in enumerate(drafts, 1)]
        score = sum(isinstance(each, str) for each in tried), sum(e.misfits() for e in tried if isinstance(e, Sheet))
        best = (*score, tried) if best is None or score < best[:2] else best
        if not any(score):
            break
    if best is None:
        name = unplaced(form, names)
        cause = f"{brief(name)} is no variable of the problem, and no usual name for one of its slacks or artificials"
        raise page.error(next(draft.printed.line for each, draft in used if each == name), cause)
    for draft, sheet in zip(drafts, best[2]):
        if isinstance(sheet, str):
            raise page.error(draft.printed.line, sheet)
    return [_with_omitted_columns(_relabelled(sheet), form) for sheet in best[2] if isinstance(sheet, Sheet)]


def _drafts(page: Page, form: StandardForm) -> Iterator[Draft]:
    columns = {key(name) for table in page.tables for name in table.columns}

    def is_basic(label: str) -> bool:
        if label in form.names.columns:
            return True
        if _OBJECTIVE.fullmatch(key(label)):
            return key(label) in columns and not variable_columns(form, [label])
        return key(label) in columns or bool(variable_columns(form, [label])) or is_slack_like(label)

    for table in _joined_dictionaries(page.tables):
        for printed in _one_by_one(table, len(form.rhs), [is_basic(row.label) for row in table.rows]):
            body = [(row.label, row) for row in printed.rows if is_basic(row.label)]
            body = body or _by_unit_columns(printed, len(form.rhs))
            if printed.is_dictionary and len(printed.rows) == 1 and form.rhs:
                page.unread += [f"line {printed.line}: an equation outside a dictionary"] * bool(body)
            else:
                yield Draft(printed, body, [row for row in printed.rows if all(row is not each for _, each in body)])


def _joined_dictionaries(tables: list[Printed]) -> list[Printed]:
    """A blank line may set the objective off from the rest."""
    joined: list[Printed] = []
    for table in tables:
        last = joined[-1] if joined else None
        parts = (last, table) if last and last.is_dictionary and table.is_dictionary and not table.caption else ()
        if last and any(all(_OBJECTIVE.fullmatch(key(row.label)) for row in part.rows) for part in parts):
            joined[-1] = _widened(replace(last, rows=last.rows + table.rows), table.columns)
        else:
            joined.append(table)
    return joined


def _widened(table: Printed, names: list[str]) -> Printed:
    """A dictionary with a zero written out for each of these that an equation lacks."""
    columns = list(dict.fromkeys([*table.columns, *names]))
    for row in table.rows:
        row.entries = {name: row.entries.get(name) or Entry("", ZERO) for name in columns}
        row.cells = [*row.cells[:3], *row.entries.values(), *([row.ratio] if row.ratio else [])]
    return replace(table, head=[*table.head[:3], *columns], columns=columns)


def _one_by_one(table: Printed, height: int, is_basic: list[bool]) -> Iterator[Printed]:
    """Several tableaux may share one header. Each has as many other rows before its body as the first has."""
    places = [at for at, basic in enumerate(is_basic) if basic]
    before = sum(not row.is_above for row in table.rows[: places[0]]) if places else 0
    firsts = list(pairwise(places))[height - 1 :: height] if height else []
    starts = [0, *(max(place - before, earlier + 1) for earlier, place in firsts)]
    for start, end in zip(starts, [*starts[1:], len(table.rows)]):
        rows = table.rows[start:end]
        yield replace(table, rows=rows) if not start else replace(table, line=rows[0].line, caption=[], rows=rows)


def _by_unit_columns(printed: Printed, height: int) -> list[tuple[str, Row]]:
    """With no basis printed, a row's basic variable is the one whose column is nearest to having just a 1 there."""
    rows = [row for row in printed.rows if not row.is_above]
    nonzeros = {
        name: sum(bool(row.entries[name].value or row.entries[name].m) for row in rows) for name in printed.columns
    }
    pairs = sorted(
        (nonzeros[name] - bool(entry.value) + (entry.value != 1), not entry.value, -place, at, name)
        for at, row in enumerate(rows)
        if not row.label or key(row.label).startswith("row")
        if not any(unit.value for unit in row.units.values())
        for place, (name, entry) in enumerate(row.entries.items())
    )
    chosen: dict[int, str] = {}
    for *_, at, name in pairs:
        if len(chosen) < height and at not in chosen and name not in chosen.values():
            chosen[at] = name
    return [(chosen[at], rows[at]) for at in sorted(chosen)]


def _sheet(number: int, draft: Draft, naming: Naming, flat: StandardForm) -> Sheet | str:
    """The sheet, or the reason why there is none."""
    body = {naming[name]: row for name, row in draft.body}
    if len(set(map(naming.__getitem__, draft.printed.columns))) < len(draft.printed.columns):
        return "this header names one column twice"
    if len(body) < len(draft.body):
        return "two rows of this tableau have the same basic variable"
    basis = assemble(flat, body)
    if dependent := [name for name, _ in draft.body if not basis.is_basic(naming[name])]:
        return f"these basic variables are not a basis: the column of {listing(dependent)} can be made from the others"
    sheet = Sheet(number, draft.printed, naming, body, draft.others, basis)
    left_out = set(basis.columns()).difference(body)  # Which is right only for a row that the others imply.
    if any(sheet.true(i, j) for i in left_out for j in [VALUES, *range(flat.real)]):
        return (
            f"this tableau has {counted(len(body), 'row')} with a basic variable, but the problem needs {len(flat.rhs)}"
        )
    return sheet


def _relabelled(sheet: Sheet) -> Sheet:
    """If the figures show that a row's label was not brought up to date, the row is marked as what it is."""
    for i, row in sheet.body.items() if sheet.misfits() else ():
        for name, entry in row.entries.items():
            j, others = sheet.naming[name], (other for other in sheet.body.values() if other is not row)
            if j not in sheet.body and entry.value == 1 and not any(other.entries[name].value for other in others):
                body = {j if basic == i else basic: each for basic, each in sheet.body.items()}
                basis = assemble(sheet.basis.form, body)
                other = replace(sheet, body=body, basis=basis, _columns={})
                if all(map(basis.is_basic, body)) and other.misfits() + 1 < sheet.misfits():
                    return other
    return sheet


def _with_omitted_columns(sheet: Sheet, form: StandardForm) -> Sheet:
    """A variable that is nowhere in a dictionary has zeros there, which are marked like any other entry."""
    if sheet.printed.is_dictionary:
        shown = {*sheet.body, *map(sheet.naming.__getitem__, sheet.printed.columns)}
        known = {j: name for name, j in reversed(sheet.naming.items())}
        omitted = {known.get(j, f"({form.names.columns[j]})"): j for j in range(form.real) if j not in shown}
        sheet.naming, sheet.printed = sheet.naming | omitted, _widened(sheet.printed, list(omitted))
    return sheet
