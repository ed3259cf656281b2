"""A program as text that parses back to it."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from lfpgub.formats.text.expressions import BARE_NAME
from lfpgub.formats.text.source import plain_character
from lfpgub.model.numbers import ZERO, Q, exact_decimal, is_long
from lfpgub.model.program import MAXIMIZE, UNIT, Constraint, Linear, Program, mentioned

_KEYWORD = re.compile(
    r"(?:(?:max|min)(?:imi[sz]e|imum)?|st|sub|subject(?:ed)?|such|constraints|block|bounds?|end|free|urs|unrestricted"
    r"|inf|infinity|nan|and|where|with|int|integers?|generals?|binary|binaries)\b",
    re.IGNORECASE,
)
_BARE = re.compile(BARE_NAME)


def program_text(program: Program) -> str:
    spell = cache(name_text)
    used = mentioned(program.numerator, program.denominator, program.rows)
    unused = {name: ZERO for name in program.variables if name not in used}
    objective = linear_text(Linear(program.numerator.terms | unused, program.numerator.constant), spell)
    if program.denominator != UNIT:
        objective = f"({objective}) / ({linear_text(program.denominator, spell)})"
    lines = [f"{'maximize' if program.sense == MAXIMIZE else 'minimize'} {objective}"]
    if program.rows:
        lines.append("subject to")
    block = None
    for row in program.rows:
        if row.block != block and row.block is not None:
            block = row.block
            lines.append(f"block {block if re.fullmatch('[A-Za-z0-9_]+', block) else quoted(block)}")
        lines.append(f"  {_row_text(row, spell)}")
    if program.bounds:
        lines.append("bounds")
        lines += [f"  {bound_text(spell(name), *interval)}" for name, interval in program.bounds.items()]
    return "\n".join(lines) + "\n"


def name_text(name: str) -> str:
    """The name, in quotes unless it reads back as it stands."""
    is_plain = name.isascii() or ("".join(map(plain_character, name)) == name == unicodedata.normalize("NFC", name))
    return name if is_plain and _BARE.fullmatch(name) and not _KEYWORD.match(name) else quoted(name)


def quoted(name: str) -> str:
    is_composed = unicodedata.is_normalized("NFC", name)

    def escaped(character: str) -> str:
        if character in '\\"':
            return f"\\{character}"
        safe = character.isascii() or (is_composed and plain_character(character) not in '"\\')
        return character if safe and character.isprintable() else f"\\u{{{ord(character):x}}}"

    return f'"{"".join(map(escaped, name))}"'


def _style(*values: Q) -> Callable[[Q], str]:
    """Decimals for numbers that were most likely typed as decimals, and fractions otherwise."""
    denominators = {value.denominator for value in values}
    are_decimal = all(10**15 % each == 0 for each in denominators) and any(each % 5 == 0 for each in denominators)
    return exact_decimal if are_decimal and not any(map(is_long, values)) else str


def linear_text(
    linear: Linear, spell: Callable[[str], str] = name_text, number: Callable[[Q], str] | None = None, minus: str = "-"
) -> str:
    """As in ``-x1 + 7/6 x2 + 3``."""
    number = number or _style(*linear.terms.values(), linear.constant)
    parts = [
        f"{minus if value < 0 else '+'} {spell(name) if abs(value) == 1 else f'{number(abs(value))} {spell(name)}'}"
        for name, value in linear.terms.items()
    ]
    if linear.constant or not parts:
        parts.append(f"{minus if linear.constant < 0 else '+'} {number(abs(linear.constant))}")
    text = " ".join(parts)
    return text[2:] if text[0] == "+" else f"{minus}{text[2:]}"


def relation_text(expression: str, lower: Q | None, upper: Q | None) -> str:
    low, high = (None if end is None else _style(end)(end) for end in (lower, upper))
    if lower is None:
        return f"{expression} <= {high}"
    if upper is None:
        return f"{expression} >= {low}"
    return f"{expression} = {high}" if lower == upper else f"{low} <= {expression} <= {high}"


def bound_text(name: str, lower: Q | None, upper: Q | None) -> str:
    if lower is None:
        return f"{name} free" if upper is None else f"-inf <= {relation_text(name, None, upper)}"
    return relation_text(name, lower, upper)


def _row_text(row: Constraint, spell: Callable[[str], str]) -> str:
    expression = linear_text(Linear(row.terms), spell)
    if row.labelled:
        return f"{name_text(row.name)}: {relation_text(expression, row.lower, row.upper)}"
    if list(row.terms.values()) == [1] and (row.lower, row.upper) == (0, None):
        expression = f"1 {expression}"  # A bare x >= 0 would state a sign, not a row.
    return relation_text(expression, row.lower, row.upper)
