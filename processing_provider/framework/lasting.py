"""Makes on a thread that never ends whatever QGIS caches: a CRS, and a layer, which makes its own.

QGIS keeps each CRS for the whole process, but its PROJ object dies with the thread that made it,
and workers end when idle. Every tool's transforms to that CRS then fail, or do nothing. The main
thread would serve, but it may itself be waiting for the worker; a thread of our own never is.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, TypeVar

from qgis.core import QgsCoordinateReferenceSystem
from qgis.PyQt.QtCore import QCoreApplication, QThread

Made = TypeVar("Made")
_MOST_TRIES = 6


class _Keeper(threading.Thread):
    """It outlives the plugin too, since what it has made stays in QGIS's caches."""

    def __init__(self) -> None:
        super().__init__(name="soilkrige-lasting", daemon=True)
        self.requests: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()

    def run(self) -> None:
        while True:
            _fulfil(*self.requests.get())


def _undisturbed(make: Callable[[], Made]) -> Made:
    """PyQt hears late, on the main thread, that a provider of ours is gone. It then takes a new one
    at the same address for deleted, though it is whole; so that work is done again.
    """
    for _ in range(_MOST_TRIES - 1):
        try:
            return make()
        except RuntimeError as error:
            if "has been deleted" not in str(error):
                raise
    return make()


def _fulfil(make: Callable[[], Any], answer: Future[Any]) -> None:
    try:
        answer.set_result(_undisturbed(make))
    except BaseException as error:
        answer.set_exception(error)


_keeper, _starting = _Keeper(), threading.Lock()


def on_main_thread() -> bool:
    application = QCoreApplication.instance()
    return application is None or QThread.currentThread() == application.thread()


def lasting(make: Callable[[], Made]) -> Made:
    """Call `make` on the main thread, if this is it, or else on ours, and wait for it.

    A layer that it opens must not outlive the call, and it may be called more than once.
    """
    if on_main_thread() or threading.current_thread() is _keeper:
        return make()
    with _starting:
        if not _keeper.is_alive():
            _keeper.start()
    answer: Future[Made] = Future()
    _keeper.requests.put((make, answer))
    return answer.result()


def make_crs(definition: str) -> QgsCoordinateReferenceSystem:
    """From such as 'EPSG:32631', 'PROJ:+proj=aeqd …' or 'WKT:…'. Safe on any thread."""
    return lasting(lambda: QgsCoordinateReferenceSystem(definition))


def wgs84() -> QgsCoordinateReferenceSystem:
    return make_crs("EPSG:4326")


def lasting_when_logged(parameter: Any) -> Any:
    """A model logs a step's values on its worker, where newer QGIS makes the CRS they name."""

    def spell(value: Any, context: Any) -> str:
        if isinstance(value, str):
            make_crs(value)
        return type(parameter).valueAsPythonString(parameter, value, context)

    if parameter.type() == "crs":
        parameter.valueAsPythonString = spell
    return parameter
