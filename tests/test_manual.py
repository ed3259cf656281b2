"""Every public function, class, method and attribute has an example that stands on its own."""

import doctest
import inspect

import pytest

import lfpgub
from lfpgub.api.parametric import Piece
from lfpgub.api.problem import Expression, Matrices, Row
from lfpgub.api.sensitivity import Interval
from lfpgub.api.tableau import View
from lfpgub.jupyter.explorer import Exercise, Explorer
from lfpgub.jupyter.slider import Slider

RETURNED = [Exercise, Explorer, Expression, Interval, Matrices, Piece, Row, Slider, View]


def public():
    found = {}
    for owner in [*(getattr(lfpgub, name) for name in lfpgub.__all__), *RETURNED]:
        found[owner.__name__] = owner
        for base in (base for base in getattr(owner, "__mro__", ()) if base.__module__.startswith("lfpgub")):
            for name, member in vars(base).items():
                function = (
                    getattr(member, "fget", None)
                    or getattr(member, "func", None)
                    or getattr(member, "__func__", member)
                )
                if name[0] != "_" and inspect.isfunction(function):
                    found[f"{base.__name__}.{name}"] = function
    return found


@pytest.mark.parametrize(("name", "member"), public().items(), ids=public())
def test_it_has_words_and_an_example_that_runs(name, member, scratch_checkout):
    example = doctest.DocTestParser().get_doctest(member.__doc__ or "", {}, name, None, 0)
    assert example.examples and not member.__doc__.lstrip().startswith(">>>")
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(example).failed
