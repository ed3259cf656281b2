"""Judging the way from one printed tableau to the next, and where the last one stands."""

import re
from collections.abc import Iterator

from lfpgub.marking.amounts import NOTHING
from lfpgub.marking.marks import Fault, Work
from lfpgub.marking.sheets import VALUES
from lfpgub.method.edge import tied_for_least
from lfpgub.model.names import listing
from lfpgub.model.numbers import Q, short_text, sign_of, with_decimal
from lfpgub.model.program import UNIT
from lfpgub.proof.certificate import Certificate

_CLAIM = re.compile(r"\boptim(?:al|um)\b", re.IGNORECASE)
_HEDGE = re.compile(r"\b(?:not|non|no|isn't|infeasible|unbounded|phase|until|whether|if|find)\b|\?", re.IGNORECASE)


def _reduced(work: Work, function: str, j: int) -> Q:
    return work.truth.reduced(function, NOTHING, j).plain


def _is_feasible(work: Work) -> bool:
    return all(value >= 0 for value in work.sheet.basis.values().values())


def _gain(work: Work, j: int, level: Q | None = None) -> int:
    """The sign of what column j gains: against the artificials first, and then for the objective."""
    z1, z2, top, bottom = (_reduced(work, function, k) for k in (VALUES, j) for function in "cd")
    delta = z2 * top - z1 * bottom if level is None else sign_of(z2) * (top - level * bottom)
    return -sign_of(_reduced(work, "w", j)) or work.sheet.basis.form.program.sense * sign_of(delta)


def _improving(work: Work) -> list[int]:
    return [j for j in work.sheet.basis.nonbasic() if _gain(work, j) > 0]


def _ray_limits(work: Work) -> Iterator[Q]:
    basis = work.sheet.basis
    for j in basis.nonbasic():
        if _reduced(work, "d", j) and all(work.sheet.true(i, j).plain <= 0 for i in basis.columns()):
            yield _reduced(work, "c", j) / _reduced(work, "d", j)


def step_faults(work: Work, remarks: list[str]) -> Iterator[Fault]:
    """Of the step that leads to this tableau. Any rule may choose it. ``remarks`` gains what is not a fault."""
    before, (entering, leaving) = work.before, work.exchange()
    if not before or not entering:
        return
    sheet, name = before.sheet, work.sheet.name
    step = f"The step from tableau {sheet.number}"
    if not work.pivot:
        why = f"{listing(map(name, entering))} enter, and {listing(map(name, leaving))} leave"
        yield Fault(sheet, sheet.printed.line, "step", f"{len(entering)} pivots", "one pivot", why=why)
    elif _is_feasible(before):
        yield from _ratio_test(before, work, *work.pivot)
        yield from _improvement(before, work.pivot, remarks, step)
    elif not _improving(before) and sheet.basis.form.program.denominator == UNIT:
        yield from _dual_step(before, work, *work.pivot)
        remarks.append("A step from a tableau that is infeasible, with nothing to improve, is judged as a dual one.")
    else:
        remarks.append(f"{step} starts outside the region, so no ratio test applies to it.")


def _is_eviction(work: Work, leaving: int) -> bool:
    """An artificial at zero may be driven out on any entry."""
    return leaving >= work.sheet.basis.form.real and not work.sheet.true(leaving, VALUES)


def _ratio_test(before: Work, after: Work, entering: int, leaving: int) -> Iterator[Fault]:
    sheet = before.sheet
    if _is_eviction(before, leaving):
        return

    def least(body: dict[int, tuple[Q, Q]]) -> list[int]:
        return tied_for_least({i: value / q for i, (value, q) in body.items() if q > 0})

    true, hers = (
        least({i: (of(i, VALUES).plain, of(i, entering).plain) for i in sheet.body}) for of in (sheet.true, before.body)
    )
    if leaving not in true:
        negative = [after.sheet.name(i) for i, value in after.sheet.basis.values().items() if value < 0]
        why = "its ratio is not the least" if sheet.true(leaving, entering).plain > 0 else "its entry is not positive"
        why = f"the ratio test fails: {why}" + (f", so {listing(negative)} would be negative" if negative else "")
        right = " or ".join(map(sheet.name, true)) or None
        yield Fault(
            sheet, sheet.body[leaving].line, "leaving variable", sheet.name(leaving), right, leaving in hers, why
        )


def _improvement(before: Work, pivot: tuple[int, int], remarks: list[str], step: str) -> Iterator[Fault]:
    (entering, leaving), sheet = pivot, before.sheet
    if (
        _gain(before, entering) > 0
        or _is_eviction(before, leaving)
        or not (_reduced(before, "d", VALUES) or _reduced(before, "w", VALUES))
    ):
        return
    earlier: Work | None = before
    while earlier:  # Past a ray, the level to beat is its limit.
        if any(_gain(before, entering, level) > 0 for level in _ray_limits(earlier)):
            return
        earlier = earlier.before
    improving = _improving(before)
    if not improving and not _gain(before, entering):
        remarks.append(f"{step} leaves Z as it is.")
        return
    effect = "makes the objective worse" if _gain(before, entering) else "does not change the objective"
    follows = any(
        before.marks.hers(entries[entering]).is_tainted for _, entries in before.rows.values() if entering in entries
    )
    right, why = " or ".join(map(sheet.name, improving)) or None, f"{sheet.name(entering)} {effect}"
    yield Fault(sheet, sheet.printed.line, "entering variable", sheet.name(entering), right, follows, why)


def _dual_step(before: Work, after: Work, entering: int, leaving: int) -> Iterator[Fault]:
    sheet = before.sheet
    if sheet.true(leaving, VALUES).plain >= 0:
        negative = " or ".join(sheet.name(i) for i in sheet.body if sheet.true(i, VALUES).plain < 0)
        why = "in a dual step, the variable that leaves is negative"
        yield Fault(sheet, sheet.body[leaving].line, "leaving variable", sheet.name(leaving), negative, why=why)
        return
    row = {j: sheet.true(leaving, j).plain for j in sheet.basis.nonbasic()}
    least = tied_for_least({j: abs(_reduced(before, "c", j) / q) for j, q in row.items() if q < 0})
    if entering not in least and entering < sheet.basis.form.real:
        right, why = " or ".join(map(sheet.name, least)) or None, "the dual ratio test fails"
        yield Fault(sheet, sheet.printed.line, "entering variable", after.sheet.name(entering), right, why=why)


def standing(work: Work, truth: Certificate) -> tuple[bool | None, str]:
    """Whether the tableau's point is optimal, if that can be said, and the sentence that says so."""
    sheet, (z1, z2) = work.sheet, (_reduced(work, function, VALUES) for function in "cd")
    if truth.status != "optimal":
        return False, f"No tableau is optimal: the problem is {truth.status}."
    if not _is_feasible(work) or _reduced(work, "w", VALUES):
        return False, "The last tableau is not optimal: its point is not feasible."
    if not z2:
        return None, "At the last tableau the denominator is zero, so the ratio has no value there."
    improving = listing(map(sheet.name, _improving(work)), 3)
    if z1 / z2 != Q(truth.value):
        reason = f"{improving} would improve it" if improving else f"the best value is {short_text(Q(truth.value))}"
        return False, f"The last tableau is not optimal: Z is {short_text(z1 / z2)}, and {reason}."
    if improving:
        return (
            True,
            "The last tableau's point is optimal, but it is degenerate, and the tableau does not show that yet.",
        )
    return True, f"The last tableau is optimal, with Z = {with_decimal(z1 / z2)}."


def claims_optimum(captions: list[str]) -> bool:
    sentences = [sentence for caption in captions for sentence in re.split(r"(?<=[.;]) ", caption)]
    is_other_ending = re.search(r"(?i)infeasible|unbounded|no feasible", " ".join(captions))
    return not is_other_ending and any(_CLAIM.search(each) and not _HEDGE.search(each) for each in sentences)
