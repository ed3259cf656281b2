"""What an exercise is to be like. A wish that plainly cannot be met is refused here."""

import re
from math import comb
from numbers import Integral
from typing import Any, NamedTuple

from lfpgub.errors import LfpError, brief
from lfpgub.model.listed import flag
from lfpgub.model.names import unknown_name
from lfpgub.proof.claims import STATUSES

MOST = 12


class Wish(NamedTuple):
    """``pivots`` has the counts that will do. ``linking`` is the number of rows outside the blocks."""

    variables: int
    rows: int
    blocks: int
    linking: int
    pivots: range
    cases: frozenset[str]
    linear: bool
    phase_one: bool
    status: str


def read_wish(
    variables: Any, rows: Any, blocks: Any, pivots: Any, cases: Any, linear: Any, phase_one: Any, status: Any
) -> Wish:
    if not isinstance(status, str) or status not in STATUSES:
        raise unknown_name(status, "status", STATUSES)
    wanted = _cases(cases)
    blocks = _count(blocks, "blocks", 0, 2 * bool(wanted))
    is_linear, needs_phase_one = bool(flag(linear, "linear")), flag(phase_one, "phase_one")
    needs_phase_one = status == "infeasible" if needs_phase_one is None else needs_phase_one
    fewest = max(len(wanted), 1)
    counts = range(max(fewest, 2), fewest + 3) if status == "optimal" else range(fewest, fewest + 3)
    if pivots is not None:
        counts = range(first := _count(pivots, "pivots", 0, 0), first + 1)
    # A longer run needs more corners to pass.
    width = _count(
        variables, "variables", 1, min(MOST, max(2 * blocks, 2 + (counts[0] > 3) + (counts[0] > 5) + (counts[0] > 8)))
    )
    height = _count(rows, "rows", 1, min(MOST, max(blocks + 2 if blocks else 2, (counts[0] + 3) // 2)))
    longest = _most_corners(width, height) - 1 + height * needs_phase_one
    if pivots is None:
        counts = range(max(fewest, min(counts[0], longest)), counts[-1] + 1)
    objections = {
        "each block needs a variable of its own": width < blocks,
        "each block needs a row of its own, and one more row links them": blocks and height <= blocks,
        "cases a and d need blocks": not blocks and wanted - {"b"},
        "each of the cases needs a pivot": counts[-1] < len({case[0] for case in wanted}),
        "a linear objective attains its best value": is_linear and status == "unattained",
        "only phase 1 can find that a problem is infeasible": status == "infeasible" and not needs_phase_one,
        "phase 1 takes a pivot": needs_phase_one and status != "infeasible" and not counts[-1],
        "so few variables and rows give too few corners for so many pivots": counts[0] > longest,
    }
    for objection, holds in objections.items():
        if holds:
            raise LfpError(f"no exercise can be like that: {objection}")
    linking = min(2, height - blocks) if blocks else height
    return Wish(width, height, blocks, linking, counts, wanted, is_linear, needs_phase_one, status)


def _most_corners(variables: int, rows: int) -> int:
    """McMullen's bound, for a polytope with a facet for each row and each sign."""
    down, up = variables // 2, (variables + 1) // 2
    return comb(rows + down, rows) + comb(rows + up - 1, rows)


def _count(given: Any, name: str, least: int, otherwise: int) -> int:
    if given is None:
        return otherwise
    if isinstance(given, bool) or not isinstance(given, Integral) or not least <= int(given) <= MOST:
        raise LfpError(f"{name} must be a whole number from {least} to {MOST}, not {brief(repr(given))}")
    return int(given)


def _cases(given: Any) -> frozenset[str]:
    text = "" if given is None else given
    if not isinstance(text, str) or not re.fullmatch(r"(?:[abc ,]|d(?:\.[012])?)*", text):
        raise LfpError(f"cases must be letters such as 'abd', or d.0, d.1 and d.2, not {brief(repr(given))}")
    if "c" in text:
        raise LfpError("no exercise can be like that: case c cannot happen")
    return frozenset(re.findall(r"[ab]|d(?:\.[012])?", text))
