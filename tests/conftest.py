import gc
import sys

import pytest
from hypothesis import settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=200, database=None
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    import soilkrige

    yield soilkrige.register()
    # A layer that is collected after QGIS has shut down crashes the interpreter.
    sys.last_traceback = sys.last_value = sys.last_exc = None
    gc.collect()
