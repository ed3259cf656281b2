"""Marking what stands round a tableau: the labels, the objective's own column, stated values and the ratios."""

import re
from collections.abc import Callable
from functools import partial

from lfpgub.formats.page.header import key
from lfpgub.formats.page.printed import Entry, Row
from lfpgub.marking.amounts import NOTHING, Amount, admits
from lfpgub.marking.conventions import Costing
from lfpgub.marking.marks import Fault, Work, worked_out
from lfpgub.marking.sheets import VALUES
from lfpgub.model.numbers import ONE
from lfpgub.model.program import UNIT


def mark_labels(work: Work) -> None:
    sheet = work.sheet
    for i, row in sheet.body.items():
        if sheet.naming.get(row.label, i) != i:
            why = "the row's own figures show it"
            work.marks.faults.append(Fault(sheet, row.line, "basic variable", row.label, sheet.name(i), why=why))


def mark_units(work: Work) -> None:
    """The column of z has a 1, or a −1, in z's row alone."""
    sheet = work.sheet
    for row in sheet.printed.rows:
        for name, entry in row.units.items():
            is_named = any(key(other.label).lstrip("-") == key(name).lstrip("-") for other in sheet.others)
            is_own = key(row.label).lstrip("-") == key(name).lstrip("-")
            may_be_own = not is_named and any(row is other and not row.is_above for other in sheet.others)
            has_one = is_own or (may_be_own and (entry.value or len(row.units) == len(sheet.others) == 1))
            right = Amount(-ONE if entry.value == -1 else ONE) if has_one else NOTHING
            work.marks.mark(sheet, row, f"{row.label}, {name}".lstrip(", "), entry, right)


def mark_statements(work: Work) -> list[str]:
    """Such as ``s1 = 48`` or ``Z = 12`` within a row. Returns those that cannot be marked."""
    sheet, unread = work.sheet, []
    costing = Costing(sheet, work.body)
    for row in sheet.printed.rows:
        for name, entry in row.stated:
            figures = _stated(work, name)
            if not figures:
                unread.append(f"line {row.line}: {name} = {entry.text}")
                continue
            meanings = [(of, worked_out(partial(of, work.truth))) for of in figures]
            of, right = next((each for each in meanings if admits(entry, each[1])), meanings[0])
            work.marks.mark(sheet, row, name, entry, right, [partial(of, costing)])
    return unread


def _stated(work: Work, name: str) -> list[Callable[[Costing], Amount]]:
    """What the name may stand for. Z is each objective that the tableau's own rows are about."""
    if (i := work.sheet.naming.get(name)) is not None:
        return [lambda costing: costing.body(i, VALUES)]
    if not (found := re.fullmatch("[zpfw]([12]?)", key(name).replace("¹", "1").replace("²", "2"))):
        return []
    conventions = [convention for convention, _ in work.rows.values() if convention.function != "d"]
    tops = dict.fromkeys([*((each.function, each.big_m) for each in conventions), ("c", NOTHING)])
    is_ratio = not found[1] and work.sheet.basis.form.program.denominator != UNIT

    def of(function: str, big_m: Amount) -> Callable[[Costing], Amount]:
        if is_ratio and function == "c":
            return lambda costing: costing.priced("c", big_m, VALUES) / costing.priced("d", NOTHING, VALUES)
        return lambda costing: costing.priced(function, big_m, VALUES)

    return [of("d", NOTHING)] if found[1] == "2" else [of(*top) for top in tops]


def mark_ratios(work: Work, after: Work | None) -> None:
    """For the column that enters next. On the last tableau, for the column that they fit best."""
    sheet = work.sheet
    ratios = {i: row.ratio for i, row in sheet.body.items() if row.ratio}
    columns = [j for j in map(sheet.naming.__getitem__, sheet.printed.columns) if j not in sheet.body]

    def right(i: int, j: int, entry: Entry) -> Amount | None:
        """A row that does not stop the edge may have a dash, or its negative quotient."""
        q = sheet.true(i, j)
        quotient = sheet.true(i, VALUES) / q if q else None
        return quotient if q.plain > 0 or admits(entry, quotient) else None

    if ratios and columns:
        entering = min(columns, key=lambda j: sum(not admits(entry, right(i, j, entry)) for i, entry in ratios.items()))
        entering = after.pivot[0] if after and after.pivot else entering
        for i, entry in ratios.items():
            working = [lambda i=i: work.body(i, VALUES) / work.body(i, entering)]
            work.marks.mark(sheet, sheet.body[i], f"{sheet.name(i)}, ratio", entry, right(i, entering, entry), working)


def mark_dual_ratios(work: Work, after: Work | None, row: Row) -> None:
    """The dual simplex method's row of c̄_j over the leaving row's entries, in either sign."""
    sheet = work.sheet
    entries = {j: entry for j, entry in sheet.entries(row).items() if entry.text.strip("-") and j != VALUES}

    def right(i: int, j: int, entry: Entry) -> Amount | None:
        q = sheet.true(i, j)
        quotient = work.truth.reduced("c", NOTHING, j) / q if q else None
        return quotient.times(-1) if quotient and quotient.plain * (entry.value or 1) < 0 else quotient

    leaving = min(sheet.body, key=lambda i: sum(not admits(entry, right(i, j, entry)) for j, entry in entries.items()))
    leaving = after.pivot[1] if after and after.pivot else leaving
    for j, entry in entries.items():
        work.marks.mark(sheet, row, f"ratio, {sheet.name(j)}", entry, right(leaving, j, entry))
