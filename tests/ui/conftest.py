import pytest
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QEvent

from soilkrige.ui import steps
from soilkrige.ui.panel import Panel
from soilkrige.ui.workbench import Workbench
from support.gestures import click, settle, wait_until


@pytest.fixture
def empty_workbench(provider, qgis_iface, monkeypatch):
    """Its plots are made, but painted only when a test calls their `draw`."""
    monkeypatch.setattr(Panel, "draw_idle", lambda _: None)
    QgsProject.instance().clear()
    dock = Workbench(qgis_iface)
    dock.setFloating(True)
    dock.resize(900, 800)
    dock.show()
    yield dock
    dock.shut_down()
    wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
    dock.deleteLater()
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def example_fit():
    """The first test fits the example, and the others are handed that fit."""
    real, found = steps.fit, []

    def fit(*arguments):
        if not found:
            found.append(real(*arguments))
        return found[0]

    return fit


@pytest.fixture
def workbench(empty_workbench, example_fit):
    """With the example open and fitted."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(steps, "fit", example_fit)
        click(empty_workbench.example)
        settle(empty_workbench)
    return empty_workbench
