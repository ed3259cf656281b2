"""Multiplying many coefficients by one number. A large program tends to repeat a few coefficients very often."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice
from operator import mul

from lfpgub.model.numbers import Q

_SAMPLE = 400


class _Multiples(dict[Q, Q | int]):
    def __init__(self, factor: Q) -> None:
        self._factor = factor

    def __missing__(self, value: Q) -> Q | int:
        product = self._factor * value
        multiple = self[value] = int(product) if product.denominator == 1 else product
        return multiple


def repeat_often(values: Iterable[Q]) -> bool:
    """Whether they are many, and the first of them are mostly repeats."""
    sample = list(islice(values, _SAMPLE))
    return len(sample) == _SAMPLE and len(set(sample)) < _SAMPLE // 2


def multiplier(factor: Q, remembers: bool) -> Callable[[Q], Q | int]:
    """If it remembers, a whole product is an int. Those add faster, but make their sum a Q before dividing."""
    return _Multiples(factor).__getitem__ if remembers else partial(mul, factor)
