"""Makes on a thread that never ends whatever QGIS caches: a CRS, and a layer, which makes its own.

QGIS keeps each CRS for the whole process, but its PROJ object dies with the thread that made it,
and workers end when idle. Every tool's transforms to that CRS then fail, or do nothing. The main
thread would serve, but it may itself be waiting for the worker; a thread of our own never is.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from qgis.core import QgsCoordinateReferenceSystem

Made = TypeVar("Made")


class _Keeper(threading.Thread):
    """It outlives the plugin too, since what it has made stays in QGIS's caches."""

    def __init__(self) -> None:
        super().__init__(name="soilkrige-lasting", daemon=True)
        self.requests: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()

    def run(self) -> None:
        while True:
            _fulfil(*self.requests.get())


def _fulfil(make: Callable[[], Any], answer: Future[Any]) -> None:
    try:
        answer.set_result(make())
    except BaseException as error:
        answer.set_exception(error)


_keeper, _starting = _Keeper(), threading.Lock()


def on_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def lasting(make: Callable[[], Made]) -> Made:
    """Call `make` on the main thread, if this is it, or else on ours, and wait for it.

    A layer that it opens must not outlive the call.
    """
    if on_main_thread() or threading.current_thread() is _keeper:
        return make()
    with _starting:
        if not _keeper.is_alive():
            _keeper.start()
    answer: Future[Made] = Future()
    _keeper.requests.put((make, answer))
    return answer.result()


def unwatched(part: Any) -> Any:
    """A layer's provider, or another QObject that QGIS made and that may be in a lasting call.

    PyQt would hear of its end there late, on the main thread, and take for deleted whatever has its
    address by then: that raises an error, or crashes QGIS.
    """
    if threading.current_thread() is _keeper:
        with suppress(TypeError):
            part.destroyed.disconnect()
    return part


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
