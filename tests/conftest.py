import gc
import os
import sys

import pytest
from hypothesis import settings
from qgis.core import Qgis

pytest.register_assert_rewrite("support.combinations")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=200, database=None
)
settings.load_profile("seeded")


def pytest_sessionstart():
    asked = os.environ.get("SOILKRIGE_QGIS", "")
    if not Qgis.QGIS_VERSION.startswith(asked):
        raise pytest.UsageError(f"QGIS {asked} was asked for, but this is {Qgis.QGIS_VERSION}.")


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    from processing.gui import Postprocessing

    import soilkrige

    # Newer versions load results through the layer panel, which the stand-in for a window lacks.
    Postprocessing.iface = None
    yield soilkrige.register()
    # A layer that is collected after QGIS has shut down crashes the interpreter.
    sys.last_traceback = sys.last_value = sys.last_exc = None
    gc.collect()
