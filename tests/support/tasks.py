"""Runs an algorithm as its dialog does: as a task, whose results are then loaded."""

import gc
from concurrent.futures import ThreadPoolExecutor

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QEventLoop, QObject, QThreadPool

from soilkrige.processing_provider.framework.lasting import lasting
from support.runs import TEMPORARY, Log, Result


class LateNotices(QObject):
    """Counts the objects whose end PyQt hears of from another thread, and may then mistake.

    It listens to PyQt's monitor alone. A filter in Python on the whole application can start a
    collection of garbage that deletes the very object whose event it is given.
    """

    count, monitor = 0, None

    def __enter__(self):
        # Or a worker might collect the layers of earlier tests.
        gc.collect()
        _deliver_calls()
        if LateNotices.monitor is None:
            self._find_monitor()
        self.count = 0
        self.monitor.installEventFilter(self)
        return self

    def __exit__(self, *_):
        _deliver_calls()
        self.monitor.removeEventFilter(self)

    def eventFilter(self, receiver, event):
        if receiver.metaObject().className() == "PyQtMonitor":
            LateNotices.monitor = receiver
            self.count += event.type() == QEvent.Type.MetaCall
        return False

    def _find_monitor(self):
        """By sending it one notice."""
        gc.disable()
        with ThreadPoolExecutor(1) as worker:
            worker.submit(lasting, _touch_provider).result()
        QCoreApplication.instance().installEventFilter(self)
        _deliver_calls()
        QCoreApplication.instance().removeEventFilter(self)
        gc.enable()


def _touch_provider():
    layer = QgsVectorLayer("Point", "", "memory")
    layer.dataProvider().name()


def _deliver_calls():
    QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)


def start(algorithm, parameters):
    """The task, not yet finished, with its context and log."""
    project, context, log = QgsProject.instance(), QgsProcessingContext(), Log()
    context.setProject(project)
    parameters = dict(parameters)
    for each in algorithm.destinationParameterDefinitions():
        value = parameters.setdefault(each.name(), TEMPORARY if each.createByDefault() else None)
        if value and each.type() in ("sink", "rasterDestination"):
            parameters[each.name()] = QgsProcessingOutputLayerDefinition(value, project)
    accepted, reason = algorithm.checkParameterValues(parameters, context)
    assert accepted, reason
    return QgsProcessingAlgRunnerTask(algorithm, parameters, context, log), context, log


def run_as_task(algorithm, parameters):
    """The results, with the `layers` that the map shows. The worker has ended by then."""
    from processing.gui.Postprocessing import handleAlgorithmResults

    project, loop, outcome = QgsProject.instance(), QEventLoop(), []
    before = set(project.mapLayers())
    task, context, log = start(algorithm, parameters)
    task.executed.connect(lambda *both: (outcome.extend(both), loop.quit()))
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert outcome[0], "\n".join(log.lines)
    handleAlgorithmResults(algorithm, context, log)
    result = Result(outcome[1])
    result.log = "\n".join(log.lines)
    assert "could not be styled" not in result.log, result.log
    result.layers = [layer for key, layer in project.mapLayers().items() if key not in before]
    # As the canvas does, to draw them.
    result.layers = [e for e in result.layers if e.crs().isValid() and not e.extent().isEmpty()]
    result.boxes = list(map(in_degrees, result.layers))
    end_workers()
    return result


def end_workers():
    """QGIS does this by itself once they have been idle for half a minute."""
    manager = QgsApplication.taskManager()
    getattr(manager, "threadPool", QThreadPool.globalInstance)().waitForDone()


def in_degrees(layer):
    earth = QgsCoordinateReferenceSystem("EPSG:4326")
    transform = QgsCoordinateTransform(layer.crs(), earth, QgsProject.instance())
    return transform.transformBoundingBox(layer.extent())
