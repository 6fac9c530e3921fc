"""Work for the lasting thread."""

import gc
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from qgis.core import QgsProcessingContext, QgsVectorLayer

from soilkrige.processing_provider.framework.lasting import lasting, unwatched
from support.tasks import LateNotices
from support.typical import typical_runs


@pytest.mark.parametrize(("take", "count"), [(unwatched, 0), (lambda part: part, 1)])
def test_pyqt_hears_nothing_late_of_an_unwatched_provider(provider, take, count):
    def name():
        layer = QgsVectorLayer("Point", "", "memory")
        return take(layer.dataProvider()).name()

    with LateNotices() as notices, ThreadPoolExecutor(1) as worker:
        assert worker.submit(lasting, name).result() == "memory"
    assert notices.count == count


@pytest.mark.parametrize("name", ["krige", "krigefeatures", "zones"])
def test_a_run_leaves_no_layers_for_a_later_worker_to_collect(provider, tmp_path, name):
    import processing

    parameters, context = typical_runs(tmp_path, 3, 50)[name], QgsProcessingContext()
    left = weakref.ref(context)
    gc.disable()
    try:
        processing.run(f"soilkrige:{name}", parameters, context=context)
        del context
        assert left() is None
    finally:
        gc.enable()
