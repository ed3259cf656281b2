"""Marking a printed run. A basis fixes its tableau, so the page need follow no rule of ours."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lfpgub.errors import LfpError, brief
from lfpgub.formats.page.header import RATIO_WORD, Names, key
from lfpgub.formats.page.printed import Entry, Page, Row
from lfpgub.formats.page.reader import read_page
from lfpgub.marking import margins
from lfpgub.marking.conventions import FORMS, Convention, Costing, Sample, chosen
from lfpgub.marking.marks import Fault, Marks, Work
from lfpgub.marking.sheets import Sheet, read_sheets
from lfpgub.marking.steps import claims_optimum, standing, step_faults
from lfpgub.model.numbers import Q, magnitude
from lfpgub.model.program import Program
from lfpgub.model.standard import standard_form
from lfpgub.proof.certificate import Certificate


@dataclass
class Marked:
    """``conventions`` says how each kind of row was taken, and ``ending`` where the last tableau stands."""

    sheets: list[Sheet]
    marks: Marks
    unread: list[str]
    conventions: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    ending: str = ""


class _Assigned(NamedTuple):
    convention: Convention
    row: Row
    entries: dict[int, Entry]


def mark_page(program: Program, text: object, truth: Certificate) -> Marked:
    if not isinstance(text, str):
        raise LfpError(f"tableaux must be the text of a page, not {type(text).__name__}")
    form = standard_form(program)
    page = read_page(text, Names(form.names.columns, form.real))
    _let_whole_numbers_be_rounded(page)
    marked = Marked(read_sheets(page, form), Marks(), page.unread)
    works: list[Work] = []
    for sheet in marked.sheets:
        works.append(Work(sheet, marked.marks, works[-1] if works else None))
    assigned = _assigned_rows(works, marked)
    for work, after in zip(works, [*works[1:], None]):
        marked.marks.faults += step_faults(work, marked.remarks)
        _mark_tableau(work, after, assigned[work], marked)
    last = works[-1].sheet
    is_optimal, marked.ending = standing(works[-1], truth)
    if is_optimal is False and claims_optimum([*last.printed.caption, *page.closing]):
        follows = any(fault.sheet is last and fault.entry for fault in marked.marks.faults)
        marked.marks.faults.append(Fault(last, last.printed.line, "ending", "optimal", "not optimal", follows))
    return marked


def _let_whole_numbers_be_rounded(page: Page) -> None:
    """Among rounded decimals, 2 is what many programs print for 2.000."""
    entries = [cell for table in page.tables for row in table.rows for cell in row.cells if isinstance(cell, Entry)]
    finest = min((entry.slack for entry in entries if entry.slack), default=None)
    if finest and magnitude(finest) < -2:
        for entry in entries:
            entry.slack = entry.slack or (finest if "/" not in entry.text else Q(0))


def _assigned_rows(works: list[Work], marked: Marked) -> dict[Work, list[_Assigned]]:
    """Rows with one label keep one convention over the whole page."""
    kinds: dict[tuple[str, int], list[tuple[Work, Sample]]] = {}
    assigned: dict[Work, list[_Assigned]] = {work: [] for work in works}
    for work, after in zip(works, [*works[1:], None]):
        labels: list[str] = []
        for label, sample in _samples(work, after is not None and not any(after.exchange())):
            kinds.setdefault((label, 0 if label in ("c", "d") else labels.count(label)), []).append((work, sample))
            labels.append(label)
    usual_sign = 0
    for members in kinds.values():
        conventions = chosen([sample for _, sample in members], usual_sign)
        title = members[0][1].row.label
        if conventions is None:
            marked.unread += [f"line {sample.row.line}: the row {brief(title)!r}" for _, sample in members]
            continue
        usual_sign = conventions[-1].sign if conventions[-1].form == "reduced" else usual_sign
        for (work, sample), convention in zip(members, conventions):
            assigned[work].append(_Assigned(sample.held(convention), sample.row, sample.entries))
        if any(each.form != "cost" or each.sign < 0 for each in conventions):
            taken = ", and then ".join(dict.fromkeys(convention.words() for convention in conventions))
            marked.conventions.append(f"{f'row {title}' if title else 'the unlabelled row'} is taken as {taken}")
    return assigned


def _samples(work: Work, is_repeated: bool) -> Iterator[tuple[str, Sample]]:
    """c_B is taken as one more row of costs, and shares the convention of c_j."""
    sheet = work.sheet
    costings = [work.truth, Costing(sheet, work.body)]
    for row in sheet.others:
        if not _is_of_ratios(row):
            label = key(row.label)
            kind = label[0] if row.is_above and label[:1] in ("c", "d") else f"{row.is_above} {label}"
            yield kind, Sample(sheet, row, sheet.entries(row), costings, is_repeated)
    for letter in "cd":
        if entries := {i: row.costs[letter] for i, row in sheet.body.items() if letter in row.costs}:
            yield letter, Sample(sheet, Row(sheet.printed.line, f"{letter}_B"), entries, costings, False)


def _is_of_ratios(row: Row) -> bool:
    return bool(RATIO_WORD.fullmatch(key(row.label)))


def _mark_tableau(work: Work, after: Work | None, assigned: list[_Assigned], marked: Marked) -> None:
    sheet = work.sheet
    margins.mark_labels(work)
    assigned = sorted(assigned, key=lambda each: FORMS.index(each.convention.form))
    for convention, row, entries in assigned:
        if convention.form == "cost":
            rows = dict(work.rows)
            work.mark_row(row, entries, convention)
            if key(row.label) in ("cb", "db"):
                work.rows = rows
                for i, entry in entries.items():
                    work.basic_costs[convention.function, i] = marked.marks.hers(entry).times(convention.sign)
    work.mark_body()
    margins.mark_units(work)
    for convention, row, entries in assigned:
        if convention.form != "cost":
            work.mark_row(row, entries, convention)
    marked.unread += margins.mark_statements(work)
    margins.mark_ratios(work, after)
    for row in sheet.others:
        if _is_of_ratios(row) and sheet.body:
            margins.mark_dual_ratios(work, after, row)
        stray = [*row.costs.values(), *([row.ratio] if row.ratio and row.ratio.value is not None else [])]
        marked.unread += [f"line {row.line}: the {entry.text} beside the row" for entry in stray]
