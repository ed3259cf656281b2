"""Marking each entry of a page: right, a fresh slip, or what follows from an earlier one."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lfpgub.formats.page.printed import Entry, Row
from lfpgub.marking.amounts import NOTHING, Amount, admits
from lfpgub.marking.conventions import FORMS, Convention, Costing, figure
from lfpgub.marking.sheets import VALUES, Sheet
from lfpgub.model.numbers import ZERO

Working = Callable[[], Amount | None]


class Fault(NamedTuple):
    """``entry`` is None where a step, or a claim, is at fault and not a figure."""

    sheet: Sheet
    line: int
    name: str
    given: object
    right: object
    follows: bool = False
    why: str = ""
    entry: Entry | None = None


class Marks:
    """The faults in the order of computing, and what is known of each entry so far."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.count, self.is_rounded, self.has_drifted = 0, False, False
        self._wrong: set[Entry] = set()

    def hers(self, entry: Entry) -> Amount:
        return Amount(entry.value or ZERO, entry.m, entry in self._wrong)

    def mark(
        self, sheet: Sheet, row: Row, name: str, entry: Entry, right: Amount | None, workings: Iterable[Working] = ()
    ) -> None:
        """``workings`` are the ways to get the entry from her own earlier figures."""
        self.count += 1
        if admits(entry, right):
            self.is_rounded |= right is not None and (entry.value, entry.m) != (right.plain, right.m)
            return
        worked = [amount for amount in map(worked_out, workings) if amount is not None and admits(entry, amount)]
        if any(not amount.is_tainted for amount in worked) and self.is_rounded:
            self.has_drifted = True  # Sound figures can lead off the true one only by having been rounded.
            return
        self._wrong.add(entry)
        why = "its sign is flipped" if right and not worked and admits(entry, right.times(-1)) else ""
        given = None if entry.value is None else Amount(entry.value, entry.m).exactly()
        fault = Fault(
            sheet, row.line, name, given, right if right is None else right.exactly(), bool(worked), why, entry
        )
        self.faults.append(fault)


def worked_out(working: Working) -> Amount | None:
    """None where it would divide by zero."""
    try:
        return working()
    except ZeroDivisionError:
        return None


class Work:
    """Her figures in one tableau, and the true ones wherever she prints none."""

    def __init__(self, sheet: Sheet, marks: Marks, before: "Work | None") -> None:
        self.sheet, self.marks, self.before = sheet, marks, before
        self.entries = {i: sheet.entries(row) for i, row in sheet.body.items()}
        self.truth = Costing(sheet, sheet.true)
        self.rows: dict[tuple[str, str], tuple[Convention, dict[int, Entry]]] = {}  # By function and form.
        self.basic_costs: dict[tuple[str, int], Amount] = {}
        entering, leaving = self.exchange()
        self.pivot = (entering[0], leaving[0]) if len(entering) == len(leaving) == 1 else None

    def exchange(self) -> tuple[list[int], list[int]]:
        """The columns that have entered since the tableau before, and those that have left."""
        if not self.before:
            return [], []
        now, then = self.sheet.basis, self.before.sheet.basis
        return [j for j in self.sheet.body if not then.is_basic(j)], [
            j for j in self.before.sheet.body if not now.is_basic(j)
        ]

    def body(self, i: int, j: int) -> Amount:
        entry = self.entries.get(i, {}).get(j)
        return self.marks.hers(entry).times(self.sheet.orientation(j)) if entry else self.sheet.true(i, j)

    def mark_body(self) -> None:
        """The new pivot row first, since the others are made from it."""
        for i in sorted(self.entries, key=lambda i: not self.pivot or i != self.pivot[0]):
            for j, entry in self.entries[i].items():
                sign, name = self.sheet.orientation(j), f"{self.sheet.name(i)}, {self.sheet.name(j)}"
                workings = self._by_pivot(lambda work, k, i=i: work.body(i, k), j, sign, i)  # type: ignore[misc]
                self.marks.mark(
                    self.sheet, self.sheet.body[i], name, entry, self.sheet.true(i, j).times(sign), workings
                )

    def _by_pivot(
        self, old: Callable[["Work", int], Amount], j: int, sign: int, basic: int | None = None
    ) -> Iterator[Working]:
        """From a row of the tableau before: by the rectangle rule, or with her own new pivot row."""
        before = self.before
        if before and not any(self.exchange()):
            yield lambda: old(before, j).times(sign)
        if not (before and self.pivot):
            return
        entering, leaving = self.pivot
        if basic == entering:
            yield lambda: (before.body(leaving, j) / before.body(leaving, entering)).times(sign)
            return
        yield lambda: (old(before, j) - old(before, entering) * self.body(entering, j)).times(sign)
        yield lambda: (
            old(before, j) - old(before, entering) * before.body(leaving, j) / before.body(leaving, entering)
        ).times(sign)

    def mark_row(self, row: Row, entries: dict[int, Entry], convention: Convention) -> None:
        """A row of costs, or of the objective."""
        costing = Costing(self.sheet, self.body, lambda function, i: self.basic_costs.get((function, i)))
        for j, entry in entries.items():
            name = f"{row.label or convention.words()}, {self.sheet.name(j)}"
            workings = self._workings(costing, row, convention, j)
            self.marks.mark(self.sheet, row, name, entry, self.truth.figure(convention, row, j), workings)
        self.rows[convention.function, convention.form] = convention, entries

    def _workings(self, costing: Costing, row: Row, convention: Convention, j: int) -> Iterator[Working]:
        function, form, sign, value_sign, big_m = convention
        yield lambda: costing.figure(convention, row, j)
        if form in FORMS[3:]:
            yield lambda: figure(
                convention, row, j, lambda f, m, k: self.own(f, "reduced", k, costing.reduced(f, m, k))
            )
        elif form == "reduced":
            cost, priced = costing.cost(function, big_m, j), costing.priced(function, big_m, j)
            if j != VALUES:
                yield lambda: (self.own(function, "cost", j, cost) - self.own(function, "priced", j, priced)).times(
                    sign
                )

            def old(work: "Work", k: int) -> Amount:
                """With the function's value negated, as in the row of an equation, so that a pivot updates it too."""
                return work.own(function, form, k, work.truth.reduced(function, big_m, k)).times(
                    -1 if k == VALUES else 1
                )

            yield from self._by_pivot(old, j, -value_sign if j == VALUES else sign)

    def own(self, function: str, form: str, j: int, otherwise: Amount = NOTHING) -> Amount:
        """Her entry in the row of this kind, in our sign."""
        convention, entries = self.rows.get((function, form), (None, {}))
        if convention is None or j not in entries:
            return otherwise
        return self.marks.hers(entries[j]).times(convention.value_sign if j == VALUES else convention.sign)
