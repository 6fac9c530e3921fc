"""Work for the lasting thread."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from qgis.core import QgsVectorLayer

from soilkrige.processing_provider.framework.lasting import lasting, unwatched
from support.tasks import LateNotices


@pytest.mark.parametrize(("take", "count"), [(unwatched, 0), (lambda part: part, 1)])
def test_pyqt_hears_nothing_late_of_an_unwatched_provider(provider, take, count):
    def name():
        layer = QgsVectorLayer("Point", "", "memory")
        return take(layer.dataProvider()).name()

    with LateNotices() as notices, ThreadPoolExecutor(1) as worker:
        assert worker.submit(lasting, name).result() == "memory"
    assert notices.count == count
