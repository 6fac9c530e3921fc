import pytest
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QEvent

from soilkrige.ui.workbench import Workbench
from support.gestures import click, settle, wait_until


@pytest.fixture
def empty_workbench(provider, qgis_iface):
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


@pytest.fixture
def workbench(empty_workbench):
    """With the example open and fitted."""
    click(empty_workbench.example)
    settle(empty_workbench)
    return empty_workbench
