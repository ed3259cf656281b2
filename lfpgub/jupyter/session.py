"""The state of a click-through: the history, the place in it, the chosen column, and what to say about them."""

import time
from collections.abc import Iterable
from contextlib import suppress

from lfpgub.errors import LfpError
from lfpgub.method.by_hand import chosen_edge, chosen_pivot
from lfpgub.method.conclusion import conclude
from lfpgub.method.edge import Edge
from lfpgub.method.loop import End, Pivot, climb
from lfpgub.method.procedure import Procedure
from lfpgub.method.rules import Rule
from lfpgub.method.vertex import Pricing, Vertex
from lfpgub.views.sentences import (
    edge_sentence,
    elsewhere_sentence,
    end_sentence,
    explained_answer,
    pivot_sentence,
    ray_sentence,
)

_SECONDS_PER_RUN = 3.0


class _PausedError(Exception):
    pass


class Session:
    """``tone`` is "refused" after an illegal move, "done" at a final tableau, and otherwise empty."""

    def __init__(self, start: Vertex, rule: Rule, with_cases: bool) -> None:
        self.start, self.procedure, self.with_cases = start, Procedure(rule), with_cases
        self.pivots: list[Pivot] = []
        self.go_to(0)

    @property
    def vertex(self) -> Vertex:
        return self.pivots[self.position - 1].after if self.position else self.start

    def go_to(self, position: int) -> None:
        """Move within the history, which stays until a new pivot replaces its tail."""
        self.position = max(0, min(position, len(self.pivots)))
        self.pricing = Pricing(self.vertex)
        self.edge: Edge | None = None
        self.tone = ""
        self.message = (
            f"Pivot {self.position}: {pivot_sentence(self.pivots[self.position - 1], self.with_cases)}"
            if self.position
            else ""
        )
        self._move = self.procedure.move(self.vertex)
        if isinstance(self._move, End):
            self._announce(self._move)
        self.message = self.message or "Click a column to see its ratio test, or an entry to pivot on it."

    def _announce(self, end: End) -> None:
        certificate = conclude(end, Procedure())
        answer = explained_answer(self.start.basis.form.program, certificate) + elsewhere_sentence(end, certificate)
        self.pricing, self.edge, self.tone = end.pricing, end.edge, "done"
        self.message = f"{self.message} {end_sentence(end)} {certificate.status.capitalize()}. {answer}".lstrip()

    def conclude(self) -> None:
        """Give the answer, for a tableau that is seen to be the last. The rule might have pivoted on."""
        self.go_to(self.position)
        if self.tone != "done":
            certificate = conclude(Procedure().run(self.vertex), Procedure())
            answer = explained_answer(self.start.basis.form.program, certificate)
            self.message, self.tone = f"{certificate.status.capitalize()}. {answer}", "done"

    def speak_of_cases(self, with_cases: bool) -> None:
        """Say again what is on show, with the paper's cases or without."""
        if with_cases != self.with_cases:
            self.with_cases, chosen = with_cases, self.edge if self.tone != "done" else None
            self.go_to(self.position)
            if chosen:
                self.select(chosen.entering)

    def refuse(self, reason: LfpError) -> None:
        self.message, self.tone = f"Refused: {reason}.", "refused"

    def select(self, column: int) -> None:
        self.edge = chosen_edge(self.vertex, column)
        self.message, self.tone = edge_sentence(self.vertex, self.edge, self.with_cases), ""

    def pivot(self, entering: int, leaving: int | None) -> None:
        self._record(chosen_pivot(self.pricing.vertex, entering, leaving)._replace(before=self.vertex))
        self.go_to(self.position)

    def walk(self, pivots: Iterable[tuple[int, int]]) -> None:
        for entering, leaving in pivots:
            self.pivot(entering, leaving)

    def hint(self) -> None:
        if isinstance(move := self._move, End):
            self.go_to(self.position)
            return
        self.pricing, self.edge, self.tone = Pricing(move.priced), move.edge, ""
        passed = "".join(f"{ray_sentence(self.vertex, ray)} " for ray in move.rays)
        self.message = f"Hint: {passed}{edge_sentence(self.vertex, move.edge, self.with_cases)}"

    def next(self) -> None:
        if isinstance(self._move, Pivot):
            self._record(self._move)
        self.go_to(self.position)

    def run(self) -> None:
        """To the end, or for a few seconds, so that the controls keep answering."""
        deadline = time.monotonic() + _SECONDS_PER_RUN

        def watch(pivot: Pivot) -> None:
            self._record(pivot)
            if time.monotonic() > deadline:
                raise _PausedError

        with suppress(_PausedError):
            climb(self.vertex, self.procedure.move, watch)
        self.go_to(self.position)
        if self.tone != "done":
            self.message += " Paused here; run again to go on."

    def reset(self) -> None:
        self.pivots.clear()
        self.go_to(0)

    def _record(self, pivot: Pivot) -> None:
        self.pivots[self.position :] = [pivot]
        self.position += 1
