"""Keeping the float libraries' threads from changing our answers, and ours from changing the caller's."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Event, Lock, Thread
from typing import Any

from threadpoolctl import ThreadpoolController

_SECONDS_PER_TICK = 0.05

_pools = cache(ThreadpoolController)
_lock, _limits, _users = Lock(), ExitStack(), list[None]()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """How BLAS rounds a sum depends on how many threads share it. The last solve to finish lifts the limit."""
    with _lock:
        if not _users:
            _limits.enter_context(_pools().limit(limits=1, user_api="blas"))
        _users.append(None)
    try:
        yield
    finally:
        with _lock:
            _users.pop()
            if not _users:
                _limits.close()


def run_unbroken(solver: Any, tick: Callable[[], None]) -> None:
    """Run HiGHS to its end, or until ``tick`` or Ctrl-C raises. A run that paused would go on by another path.

    It has a thread of its own, because HiGHS fixes a thread's number of helpers at its first run there.
    """
    is_done, is_cancelled = Event(), Event()
    failures: list[Exception] = []

    def ask(event: Any) -> None:
        if is_cancelled.is_set():
            event.interrupt()

    def run() -> None:
        try:
            solver.run()
        except Exception as error:
            failures.append(error)
        finally:
            is_done.set()

    tick()
    for callback in (solver.cbSimplexInterrupt, solver.cbIpmInterrupt):
        callback.clear()
        callback.subscribe(ask)
    worker = Thread(target=run, name="lfpgub-highs")
    try:
        worker.start()
        while not is_done.wait(_SECONDS_PER_TICK):
            tick()
    finally:
        is_cancelled.set()
        if worker.is_alive():
            worker.join()
    if failures:
        raise failures[0]
