"""What a row other than the body's may hold, and which of those a page has taken."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from lfpgub.formats.page.header import key
from lfpgub.formats.page.printed import Entry, Row
from lfpgub.marking.amounts import NOTHING, Amount, admits
from lfpgub.marking.sheets import VALUES, Sheet
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.program import MAXIMIZE, UNIT

LETTER_M = Amount(ZERO, ONE)
_NUMERIC_M = [Amount(Q(10**power)) for power in range(1, 7)]

# In the order of computing. The last four are made of both c̄ and d̄.
FORMS = ("cost", "priced", "reduced", "delta", "per", "slope", "level")
_WORDS = {
    "cost": ("{0}_j", "−{0}_j"),
    "priced": ("z_j for {0}", "−z_j for {0}"),
    "reduced": ("{0}_j − z_j", "z_j − {0}_j"),
    "delta": ("Z2 c̄ − Z1 d̄", "Z1 d̄ − Z2 c̄"),
    "per": ("c̄ − Z d̄", "Z d̄ − c̄"),
    "slope": ("the slope (Z2 c̄ − Z1 d̄) / Z2²", "minus the slope (Z2 c̄ − Z1 d̄) / Z2²"),
    "level": ("c̄ − z d̄", "z d̄ − c̄"),
}
_KNOWN_LABEL = re.compile(r"-?[zpfcwrgdζξ][12'x]*|.*(?:obj|cost|profit|num|den|eval|row0|δ|delta).*|")


class Convention(NamedTuple):
    """``function`` is "c", "d", or "w" for phase 1. ``big_m`` is what each artificial costs in c.

    ``value_sign`` goes with the row's entry among the values, and is 0 where that is just a zero.
    """

    function: str
    form: str
    sign: int
    value_sign: int
    big_m: Amount = NOTHING

    def words(self) -> str:
        text = _WORDS[self.form][self.sign < 0].format("d" if self.function == "d" else "c")
        if self.function == "w":
            return f"{text} for the sum of the artificials"
        return f"{text} with {'big M' if self.big_m.m else f'M = {self.big_m.plain}'}" if self.big_m else text


class Costing:
    """The rows that follow from a body, which is the true one or hers. ``basic_cost`` may give her own c_B."""

    def __init__(
        self,
        sheet: Sheet,
        body: Callable[[int, int], Amount],
        basic_cost: Callable[[str, int], Amount | None] = lambda *_: None,
    ) -> None:
        self.sheet, self.body, self.basic_cost = sheet, body, basic_cost
        form = sheet.basis.form
        self._costs = {"c": form.costs(form.program.numerator), "d": form.costs(form.program.denominator)}
        self.priced = cache(self._priced)

    def cost(self, function: str, big_m: Amount, j: int) -> Amount:
        form = self.sheet.basis.form
        if j >= form.real:
            return {"w": Amount(ONE), "d": NOTHING, "c": big_m.times(-form.program.sense)}[function]
        costs = self._costs.get(function)
        return NOTHING if costs is None else Amount(costs.constant if j == VALUES else costs.of[j])

    def _priced(self, function: str, big_m: Amount, j: int) -> Amount:
        """z_j, or for the values the function itself."""
        total = self.cost(function, big_m, j) if j == VALUES else NOTHING
        for i in self.sheet.basis.columns():
            hers = self.basic_cost(function, i)
            if cost := self.cost(function, big_m, i) if hers is None else hers:
                total += cost * self.body(i, j)
        return total

    def reduced(self, function: str, big_m: Amount, j: int) -> Amount:
        """c̄_j, or for the values the function itself."""
        priced = self.priced(function, big_m, j)
        return priced if j == VALUES else self.cost(function, big_m, j) - priced

    def figure(self, convention: Convention, row: Row, j: int) -> Amount | None:
        of: dict[str, Callable[[str, Amount, int], Amount]] = {"cost": self.cost, "priced": self.priced}
        return figure(convention, row, j, of.get(convention.form, self.reduced))


def figure(convention: Convention, row: Row, j: int, of: Callable[[str, Amount, int], Amount]) -> Amount | None:
    """The entry in column j. ``of`` gives a function's own figure there. None is where Z2 = 0 leaves none."""
    function, form, sign, value_sign, big_m = convention
    if form in FORMS[:3]:
        return of(function, big_m, j).times(value_sign if j == VALUES else sign)
    z1, z2 = of("c", big_m, VALUES), of("d", NOTHING, VALUES)
    level = Amount(row.value.value) if row.value and row.value.value is not None else NOTHING
    try:
        if j == VALUES:
            return level if form == "level" else (z1 / z2).times(value_sign) if value_sign else NOTHING
        top, bottom = of("c", big_m, j), of("d", NOTHING, j)
        delta = top - level * bottom if form == "level" else z2 * top - z1 * bottom
        return (delta / z2 if form == "per" else delta / z2 / z2 if form == "slope" else delta).times(sign)
    except ZeroDivisionError:
        return None


class Sample(NamedTuple):
    """One tableau's row of a kind, with the ways to work it out that count as fitting."""

    sheet: Sheet
    row: Row
    entries: dict[int, Entry]
    costings: Sequence[Costing]
    is_repeated: bool  # Whether the next tableau has the same basis.

    def held(self, convention: Convention) -> Convention:
        """Books print a new objective's row as it stands, and then the same tableau with the row priced out."""
        as_costs = convention._replace(form="cost")
        return (
            as_costs if self.is_repeated and convention.form == "reduced" and not self.misfits(as_costs) else convention
        )

    def misfits(self, convention: Convention) -> int:
        return sum(
            not any(admits(entry, costing.figure(convention, self.row, j)) for costing in self.costings)
            for j, entry in self.entries.items()
        )


def chosen(samples: Sequence[Sample], usual_sign: int) -> list[Convention] | None:
    """One convention for all the samples, or one for those of phase 1 and one for the rest. None if none fits.

    ``usual_sign`` is that of the page's other reduced costs, if it has any. It settles a tie.
    """
    options = list(dict.fromkeys(_options(samples, usual_sign)))
    misfits = cache(lambda option, at: samples[at].misfits(samples[at].held(option)))

    def best(first: int, end: int, is_phase_one: bool) -> tuple[int, list[Convention]]:
        least: tuple[tuple[int, int], list[Convention]] = (10**9 * (first < end), 0), []
        for option in options if first < end else ():
            if (option.function == "w") == is_phase_one and any(least[0]):
                score = sum(misfits(option, at) for at in range(first, end)), misfits(option, first)
                least = (score, [option] * (end - first)) if score < least[0] else least
        return least[0][0], least[1]

    longest = next((at for at, sample in enumerate(samples) if not sample.sheet.has_artificials), len(samples))
    label = key(samples[0].row.label)
    ends = [*range(longest, -1, -1)] if label in ("w", "r") else [0, *range(longest, 0, -1)]
    splits = [(*best(0, at, True), *best(at, len(samples), False)) for at in ends]
    early, first, late, rest = min(splits, key=lambda split: split[0] + split[2])
    telling = sum(bool(entry.value or entry.m) for sample in samples for entry in sample.entries.values())
    is_known = _KNOWN_LABEL.fullmatch(label) or _named(label, samples[0].row)[2]
    return first + rest if is_known or 2 * (early + late) <= telling else None


def _named(label: str, row: Row) -> tuple[str, tuple[str, ...], int]:
    """The functions and the forms that a label allows, and the sign that it suggests, if it does."""
    if row.is_above or label in ("cb", "db"):
        return "d" if label.startswith("d") else "cw" if label else "cdw", ("cost",), 1
    if label == "c\u0304-zd\u0304":
        return "c", ("level",), 1
    if difference := re.fullmatch(r"z[^-]*-([cdp])[^-]*|([cdp])[^-]*-z[^-]*|([cd])j?\u0304j?", label):
        letter = "".join(difference.groups(""))
        return "d" if letter == "d" else "cw", ("reduced",), -1 if difference[1] else 1
    if label in ("cj", "dj", "pj"):
        return "cdw" if label == "dj" else "cw", ("cost", "reduced"), 1
    if re.fullmatch("z[12]?j[12]?", label):
        return "cdw", ("priced", "reduced"), 1
    return "cdw", ("reduced", "delta", "per", "slope"), 0


def _options(samples: Sequence[Sample], usual_sign: int) -> Iterator[Convention]:
    """The likeliest first."""
    sheet, row = samples[0].sheet, samples[0].row
    label, program = key(row.label), sheet.basis.form.program
    functions, forms, suggested = _named(label, row)
    is_linear, is_delta = program.denominator == UNIT, re.fullmatch("(?:δ|delta)j?", label)
    if label == "z" and any("-" in other.label[1:] for other in sheet.others):
        forms = ("priced", *forms)
    if not is_linear and re.fullmatch("z2j?|d.*", label) and not is_delta:
        functions = "".join(sorted(functions, key="d".__ne__))
    has_artificials = any(sample.sheet.has_artificials for sample in samples)
    has_m = any(entry.m for sample in samples for entry in sample.entries.values())
    big_ms = [LETTER_M] if has_m else [NOTHING, *([LETTER_M, *_NUMERIC_M] if has_artificials else [])]
    first_sign = suggested or (1 if is_delta or sheet.printed.is_dictionary else usual_sign or -1)
    for big_m in big_ms:
        for form in forms:
            for function in functions:
                is_ratio_row = form in FORMS[3:]
                if (is_linear and (is_ratio_row or function == "d")) or (function != "c" and (big_m or is_ratio_row)):
                    continue
                if is_delta and not is_linear and not is_ratio_row and function != "w":
                    continue
                for sign in (first_sign, -first_sign):
                    for value_sign in _value_signs(
                        samples[0], form, sign, function == "w" or program.sense != MAXIMIZE
                    ):
                        yield Convention(function, form, sign, value_sign, big_m)


def _value_signs(sample: Sample, form: str, sign: int, is_minimum: bool) -> tuple[int, ...]:
    """An equation fixes the sign of its value. A book that turns a minimum into a maximum prints −Z."""
    if form in FORMS[3:]:
        return 1, 0, -1
    if sample.sheet.printed.is_dictionary or form != "reduced":
        return (sign,) if form != "cost" else (sign, -sign)
    is_turned = is_minimum or re.match("[cdp].*-", key(sample.row.label))
    return (1, -1) if sign > 0 or is_turned else (1,)
