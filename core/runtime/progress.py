"""Progress and cancellation, shared by nested steps and by worker threads."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from .errors import Cancelled

Item = TypeVar("Item")


class Progress:
    """Follows a piece of work, and can stop it. Give one as `progress` to any long function.

    report: called with the fraction done, which grows from 0 to 1, on the thread that made this
        object. By default nothing is reported.
    cancelled: called often, on any thread. Once it returns True, the work raises `Cancelled`. By
        default it is never stopped.

    >>> shown = []
    >>> progress = Progress(shown.append)
    >>> progress.part(0.5).update(0.5)  # half of the first half
    >>> shown
    [0.25]
    """

    def __init__(
        self,
        report: Callable[[float], None] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self._report = report
        self._cancelled = cancelled
        self._root = self
        self._parent: Progress | None = None
        self._weight = 1.0
        self._done = 0.0
        self._reported = 0.0
        self._thread = threading.get_ident()
        self._lock = threading.Lock()

    def part(self, weight: float) -> Progress:
        """A step whose completion adds `weight` to this one. Weight 0 only passes on Cancel."""
        child = Progress()
        child._root, child._parent, child._weight = self._root, self, weight
        return child

    def rest(self, reserve: float = 0.0) -> Progress:
        """A step that takes all that is left, but for `reserve`."""
        return self.part(max(1 - self._done - reserve, 0.0))

    def update(self, fraction: float) -> None:
        with self._root._lock:
            self._add(fraction - self._done)
        self.check()

    def advance(self, fraction: float) -> None:
        with self._root._lock:
            self._add(fraction)
        self.check()

    def each(self, items: Sequence[Item]) -> Iterator[Item]:
        """Go through equally costly items."""
        self.check()
        for item in items:
            yield item
            self.advance(1 / len(items))

    def check(self) -> None:
        """Raise `Cancelled` if the user asked for it."""
        root = self._root
        due = root._done - root._reported > 0.002
        if due and root._report and threading.get_ident() == root._thread:
            root._reported = root._done
            root._report(root._done)
        if self.cancelled:
            raise Cancelled

    @property
    def cancelled(self) -> bool:
        return bool(self._root._cancelled and self._root._cancelled())

    def _add(self, fraction: float) -> None:
        fraction = min(max(fraction, 0.0), 1.0 - self._done)
        self._done += fraction
        if self._parent:
            self._parent._add(fraction * self._weight)


SILENT = Progress()
