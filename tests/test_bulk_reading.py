"""The shortcuts for large files read just what the grammar would, with the same warnings and errors."""

import random
import re
import warnings
from collections import Counter

import pytest

import lfpgub
from lfpgub.formats import lp, runs
from lfpgub.formats.reading import read_program
from lfpgub.formats.text import relations, slips, statements
from lfpgub.model.names import natural_order

NAMES = ["x1", "x2", "x3", "y", "z_4", "w[1,2]", "ab", "cost"]
ODD_NAMES = re.split(" ", "inf NaN and all int for where free e5 d1 X1 x_1 x1x2 x' x.y é x) x[ a b st bin gen urs with")
ODD_PIECES = [*"+-*/(),.;:[]=<\n\t", "  ", "1e3", ".5", "2.", "3", "--", "<=", " and ", " free", "# c", "\\ c", "1,5"]


def text_of(rng, ending):
    def name():
        return rng.choice(ODD_NAMES if rng.random() < 0.04 else NAMES)

    def number():
        return rng.choice(["0", "1", "2", "12", "0.25", "007"])

    def terms():
        names = dict.fromkeys(name() for _ in range(rng.randint(1, 4)))
        signs = [rng.choice(["", "", "-", "+ "]), *(rng.choice([" + ", " - ", "+", " -", "\n + "]) for _ in range(4))]
        return "".join(sign + rng.choice(["", f"{number()} "]) + each for sign, each in zip(signs, names))

    def limit():
        return rng.choice([" <= ", ">=", " = ", " <= -"]) + number()

    rows = [rng.choice(["", f"r{i}: ", f"{name()}: "]) + terms() + limit() for i in range(2)]
    bound = rng.choice(["", "0 <= ", "-2 <= "]) + name() + limit()
    objective = f"({terms()}) / ({terms()} + 1)" if ending == "lfp" else terms()
    text = "\n".join(["maximize", objective, "subject to", *rows, "bounds", bound, "end"])
    at = rng.randrange(9, len(text) - 3)
    return text[:at] + rng.choice(ODD_PIECES) + text[at:] if rng.random() < 0.5 else text


def outcome(text, ending):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            program = read_program(text, f"model.{ending}", None, None, True)
        except lfpgub.LfpError as error:
            return str(error)
    return repr(program).partition("signed=")[0], program.signed, [str(each.message) for each in caught]


@pytest.mark.parametrize("ending", ["lfp", "lp"])
def test_the_shortcuts_change_nothing(ending, monkeypatch):
    texts = [text_of(random.Random(seed), ending) for seed in range(1500)]
    taken, at = Counter(), runs.Runs.at

    def counted(*arguments, **options):
        run = at(*arguments, **options)
        taken[run is not None] += 1
        return run

    monkeypatch.setattr(runs.Runs, "at", counted)
    quick = [outcome(text, ending) for text in texts]
    monkeypatch.setattr(runs.Runs, "at", lambda *_, **__: None)
    monkeypatch.setattr(relations, "plain_statement", lambda _: None)
    monkeypatch.setattr(statements, "may_hold", lambda *_: True)
    monkeypatch.setattr(slips, "_may_be_odd", lambda _: True)
    monkeypatch.setattr(lp, "_PLAIN_END", re.compile("(?!)"))
    for text, found in zip(texts, quick):
        assert found == outcome(text, ending), text
    assert min(taken[True], taken[False]) > 100 and 100 < sum(isinstance(each, str) for each in quick) < 1200


def test_names_are_in_natural_order():
    def key(name):
        pieces = re.findall("[0-9]+|[^0-9]", name.casefold())
        return [("0", int(piece)) if piece.isdigit() else (piece, 0) for piece in pieces], name

    rng = random.Random(0)
    names = {"".join(rng.choices(["A", "a", "ß", "_", "\n", "0", "1", "9", "7" * 65], k=4)) for _ in range(500)}
    assert natural_order(names) == tuple(sorted(names, key=key))
