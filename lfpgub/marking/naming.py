"""Which of the problem's columns a page means by each of its names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from lfpgub.formats.page.header import key
from lfpgub.model.form_names import next_variable
from lfpgub.model.numbers import ONE
from lfpgub.model.standard import StandardForm, Vector

_MOST_NAMINGS = 400
_NUMBERED = re.compile(r"(\D+)([0-9]{1,9})")
_SUFFIXES = {"+": "pos", "'": "pos", "-": "neg", "''": "neg", "″": "neg"}

Naming = dict[str, int]


def with_every_artificial(form: StandardForm) -> StandardForm:
    """Without blocks, and with all the columns that books add: an artificial in each row, and last Chvátal's x0."""
    rows = range(len(form.rhs))
    added: list[Vector] = [{i: -ONE if form.rhs[i] < 0 else ONE} for i in rows]
    added.append({i: -form.column(j)[i] for i, j in form.slack.items()})
    columns = [*map(form.column, range(form.real)), *added]
    return replace(
        form,
        row_set=[0] * len(rows),
        linking=columns,
        local=[{} for _ in columns],
        column_set=[0] * len(columns),
        labels=["0"],
        set_rows=[list(rows)],
        set_columns=[list(range(form.real))],
        start=[j if j < form.real else form.real + i for i, j in enumerate(form.start)],
    )


def variable_columns(form: StandardForm, names: Sequence[str]) -> Naming:
    """For those of the names that stand for the problem's own variables."""
    own = {name: j for j, name in enumerate(form.names.columns[: len(form.parts)])}
    by_key = {key(name): j for name, j in own.items()}
    found: Naming = {}
    for name in names:
        stem, suffix = re.split(r"(?=[-+'″]*\Z)", key(name), maxsplit=1)
        j = own.get(name, by_key.get(key(name), by_key.get(stem + _SUFFIXES.get(suffix, "?"))))
        if j is not None:
            found[name] = j
    return found


def namings(form: StandardForm, names: Sequence[str]) -> Iterator[Naming]:
    """Each way that the usual conventions can name the slacks and the artificials so, the likeliest first."""
    variables = variable_columns(form, names)
    families: dict[str, list[str]] = {}
    for name in names:
        if name not in variables:
            families.setdefault(_family(form, name), []).append(name)
    choices = [list(_ways(form, stem, members)) for stem, members in families.items()]
    for ways in islice(product(*choices), _MOST_NAMINGS):
        naming = variables | {name: j for way in ways for name, j in way.items()}
        if len({(key(name), j) for name, j in naming.items() if name not in variables}) == len(
            {j for name, j in naming.items() if name not in variables}
        ):
            yield naming


def unplaced(form: StandardForm, names: Sequence[str]) -> str:
    """The first name that, with those before it, no convention accounts for."""
    return next(name for count, name in enumerate(names, 1) if not any(True for _ in namings(form, names[:count])))


def _family(form: StandardForm, name: str) -> str:
    if numbered := _NUMBERED.fullmatch(key(name)):
        return "x0" if not int(numbered[2]) else numbered[1]
    return "own" if name in form.names.columns and len(name) > 1 else ""


def _ways(form: StandardForm, stem: str, members: list[str]) -> Iterator[Naming]:
    rows, real = range(len(form.rhs)), form.real
    ours = {
        key(name): j if j < real else real + next(iter(form.column(j))) for j, name in enumerate(form.names.columns)
    }
    ways = [{name: ours[key(name)] for name in members}] if all(key(name) in ours for name in members) else []
    if stem == "x0":
        ways.append(dict.fromkeys(members, real + len(rows)))
    elif stem != "own":
        distinct = list(dict.fromkeys(map(key, members)))
        first = _first_number(form, stem, distinct)
        places = [int(key(name)[len(stem) :]) - first if stem else distinct.index(key(name)) for name in members]
        for order in _orders(form, is_artificial_first=stem in ("a", "art", "artificial", "r")):
            columns = [order[place] if 0 <= place < len(order) else None for place in places]
            if None not in columns:
                ways.append({name: j for name, j in zip(members, columns) if j is not None})
    yield from (way for count, way in enumerate(ways) if way not in ways[:count])


def _first_number(form: StandardForm, stem: str, keys: list[str]) -> int:
    """x3 follows on from x1 and x2. Other names count from 1, unless they too start past the variables."""
    variable_stem, number = next_variable(form.program.variables)
    goes_on = stem and min(int(name[len(stem) :]) for name in keys) >= number
    is_past_the_rows = stem and max(int(name[len(stem) :]) for name in keys) > len(form.rhs)
    return number if stem == key(variable_stem) or (goes_on and is_past_the_rows) else 1


def _orders(form: StandardForm, is_artificial_first: bool) -> list[list[int | None]]:
    """The columns that the numbers 1, 2, 3 may stand for."""
    rows, real = range(len(form.rhs)), form.real
    adds = {i for i, j in form.slack.items() if (form.column(j)[i] > 0) == (form.rhs[i] >= 0)}
    by_row: list[int | None] = [form.slack.get(i) for i in rows]
    slacks, surpluses = ([form.slack[i] for i in form.slack if (i in adds) == side] for side in (True, False))
    needed = [real + i for i in rows if form.start[i] >= real]
    usual = [real + i for i in rows if i not in adds]
    every = [real + i for i in rows]
    orders: list[Sequence[int | None]] = [by_row]
    for artificials in (needed, usual, every):
        in_turn = [
            j for i in rows for j in (form.slack.get(i), real + i) if j is not None and (j < real or j in artificials)
        ]
        starting = [form.slack[i] if i in adds else real + i for i in rows]
        orders += [[*form.slack.values(), *artificials], in_turn, [*surpluses, *starting]]
        orders += [[*slacks, *surpluses, *artificials], [*surpluses, *slacks, *artificials]]
    orders = [every, needed, usual, *orders] if is_artificial_first else [*orders, every, needed, usual]
    return list(map(list, orders))
