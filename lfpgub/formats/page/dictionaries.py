"""A dictionary: each basic variable, and the objective, as an equation in the non-basic ones."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lfpgub.formats.page.entries import MARKS, read_entry
from lfpgub.formats.page.header import Names, is_slack_like
from lfpgub.formats.page.printed import Entry, Printed, Row
from lfpgub.model.numbers import ZERO

_EQUATION = re.compile(r"\s*(-?[^\W\d][\w']*)\s*=([^=<>≤≥]+?)[,.;]?\s*")
_RATIO = re.compile(r"(?<=[\w'])\s+(\(?[0-9][0-9./]*\)?)\Z")
_TERM = re.compile(r"(.*?)\s*\*?\s*((?!M\Z)[^\W\d¼-¾⅐-⅞][\w']*)(\s*/\s*[0-9]+)?")


class Equation(NamedTuple):
    """``terms`` has the constant under the empty name."""

    line: int
    label: str
    terms: dict[str, Entry]
    ratio: Entry | None


def read_equation(text: str, line: int, names: Names, comma: str) -> Equation | None:
    """None if the line is no equation of a dictionary."""
    found = _EQUATION.fullmatch(re.sub(r"[\[\]|\t]", " ", MARKS.sub(" ", text)))
    if not found or len(text) > 100_000:
        return None
    right = found[2].strip()
    ratio = _RATIO.search(right)
    terms: dict[str, Entry] = {}
    for term in _terms(right[: ratio.start()] if ratio else right):
        name, coefficient = _split(term, names)
        entry = read_entry(coefficient, comma)
        if not entry or entry.value is None or (name and not (names.is_own(name) or is_slack_like(name))):
            return None
        if earlier := terms.get(name):
            entry = Entry(f"{earlier.text} {term}", earlier.value + entry.value, earlier.m + entry.m, entry.slack)
        terms[name] = entry
    return Equation(line, names.meant(found[1]), terms, read_entry(ratio[1]) if ratio else None)


def dictionary(equations: list[Equation], caption: list[str]) -> Printed:
    columns = list(dict.fromkeys(name for equation in equations for name in equation.terms if name))
    table = Printed(equations[0].line, caption, ["", "", "constant", *columns], columns, is_dictionary=True)
    for line, label, terms, ratio in equations:
        value, entries = (
            terms.get("") or Entry("", ZERO),
            {name: terms.get(name) or Entry("", ZERO) for name in columns},
        )
        cells: list[Entry | str] = [label, "=", value, *entries.values(), *([ratio] if ratio else [])]
        table.rows.append(Row(line, label, cells, entries, value, ratio))
    return table


def _terms(text: str) -> Iterator[str]:
    """Cut before each sign that is outside brackets and exponents."""
    depth = start = 0
    for at, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if (
            character in "+-"
            and not depth
            and text[start:at].strip(" +-")
            and not re.search(r"[0-9]e\Z", text[:at][-2:])
        ):
            yield text[start:at].strip()
            start = at
    yield text[start:].strip()


def _split(term: str, names: Names) -> tuple[str, str]:
    """The variable, if there is one, and its coefficient."""
    found = _TERM.fullmatch(term)
    if not found:
        return "", re.sub(r"^([+-]) +", r"\1", term).removeprefix("+")
    coefficient, name = re.sub(r"^([+-]) *", r"\1", found[1]).removeprefix("+"), names.meant(found[2])
    if name.startswith("M") and not names.is_own(name):
        coefficient, name = f"{coefficient}M", name[1:]
    return name, coefficient + "1" * (coefficient in ("", "-")) + (found[3] or "").replace(" ", "")
