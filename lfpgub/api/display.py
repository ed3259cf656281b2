"""What the public classes share: how they display, and how they hand out matrices."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from lfpgub.model.numbers import Q
from lfpgub.views.document import Document
from lfpgub.views.text import as_text

if TYPE_CHECKING:
    from sympy import ImmutableMatrix


class Displayable(ABC):
    """Shows as plain text or as HTML, shortened if it is large, and as LaTeX in full."""

    @abstractmethod
    def _document(self, whole: bool) -> Document: ...

    def __repr__(self) -> str:
        return as_text(self._document(whole=False))

    def _repr_html_(self) -> str:
        from lfpgub.views.html import as_html

        return as_html(self._document(whole=False))

    def to_latex(self) -> str:
        """LaTeX to paste into a document. It needs no package.

        >>> from lfpgub import parse
        >>> parse(parse("max 3x / (x + 1); cap: x <= 2").to_latex())
        maximize (3 x) / (x + 1)
        subject to
          cap: x <= 2
        """
        from lfpgub.views.latex import as_latex

        return as_latex(self._document(whole=True))


def sympy_matrix(entries: Sequence[Sequence[Q]], width: int | None = None) -> "ImmutableMatrix":
    """Square, unless a width is given. SymPy is imported only now, since it takes longer than most solves."""
    from lfpgub.model.symbolic import matrix

    return matrix(entries, len(entries) if width is None else width)
