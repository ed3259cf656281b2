"""Ordering, inventing, suggesting and listing names."""

import re
from collections import Counter
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from functools import cache

from lfpgub.errors import LfpError, brief
from lfpgub.model.numbers import Q, short_text

_DIGITS = re.compile("([0-9]+)")


def _with_length(digits: str) -> str:
    number = digits.lstrip("0")
    return f"0{chr(min(len(number) + 0x100, 0xD000))}{number}"


def natural_order(names: Iterable[str]) -> tuple[str, ...]:
    """Sorted, with runs of digits compared as numbers.

    >>> natural_order(["x10", "y", "x2"])
    ('x2', 'x10', 'y')
    """
    # All the names are rewritten as one text. Case folding leaves no capital A in them, so that can part them.
    listed = list(names)
    pieces = _DIGITS.split("A".join(map(str.casefold, listed)))
    pieces[1::2] = map(cache(_with_length), pieces[1::2])
    keys = list(map("\0".join, zip("".join(pieces).split("A"), listed)))
    return tuple(map(listed.__getitem__, sorted(range(len(listed)), key=keys.__getitem__)))


def unused(name: str, taken: Container[str] | Container[str | None]) -> str:
    """The name, with as many underscores after it as make it new."""
    while name in taken:
        name += "_"
    return name


def numbered_apart(names: Sequence[str]) -> list[str]:
    """The names, with a number after each that repeats an earlier one.

    >>> numbered_apart(["cap", "cap", "cap_2", "cap"])
    ['cap', 'cap_2_', 'cap_2', 'cap_3']
    """
    taken, seen, apart = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        apart.append(name if seen[name] == 1 else unused(f"{name}_{seen[name]}", taken))
        taken.add(apart[-1])
    return apart


def listing(names: Iterable[str], most: int = 8) -> str:
    """Names for a sentence.

    >>> listing("abc"), listing("abcde", most=2)
    ('a, b and c', 'a, b and 3 more')
    """
    items = list(names)
    if len(items) > most:
        items[most:] = [f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def unknown_name(name: object, kind: str, known: Collection[str]) -> LfpError:
    """The error for a name that is not among the known ones, with the likeliest mend."""
    from difflib import get_close_matches

    close = get_close_matches(str(name), known, n=1) if 8 < len(known) <= 5000 else []
    hint = f"did you mean {close[0]}?" if close else f"choose from {listing(known)}" if known else "there are none"
    return LfpError(f"there is no {kind} named {brief(name)!r}; {hint}")


def point_text(point: Mapping[str, Q], variables: Sequence[str], most: int = 8) -> str:
    """As in ``(x1 = 0, x2 = 3/2)``. Of many variables, only the first that are not zero."""
    shown = variables if len(variables) <= most else [name for name in variables if point.get(name)]
    items = [f"{name} = {short_text(Q(point.get(name, 0)))}" for name in shown[:most]]
    if len(shown) > most:
        items.append("...")
    elif len(shown) < len(variables):
        items.append("the rest 0" if items else "all 0")
    return f"({', '.join(items)})"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
