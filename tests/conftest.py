import gc
import os
import sys
from collections import Counter

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers
from qgis.core import Qgis
from qgis.PyQt.QtCore import QCoreApplication, QEvent

pytest.register_assert_rewrite("support.combinations")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=200, database=None
)
settings.load_profile("seeded")
# Hypothesis parses every module that it takes for ours, Debian's too, for constants to try.
providers.is_local_module_file = lambda path: "/core/parsing/" in path

# Long files with few tests. xdist would start them last, and leave the other process idle.
FIRST = ("tests/test_release.py", "tests/ui/test_desktop.py")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadFileScheduling

    class LongFirst(LoadFileScheduling):
        def _assign_work_unit(self, node):
            for file in filter(self.workqueue.__contains__, FIRST):
                self.workqueue.move_to_end(file, last=False)
            super()._assign_work_unit(node)

    return LongFirst(config, log) if config.getoption("dist") == "loadfile" else None


def pytest_addoption(parser):
    parser.addoption("--brief", action="store_true", help="leave out most of what is marked long")


def pytest_collection_modifyitems(config, items):
    """Of a test marked `long(n)`, a brief run takes every nth case; of one marked `long`, none."""
    seen, kept, left = Counter(), [], []
    for item in items if config.getoption("brief") else ():
        mark, name = item.get_closest_marker("long"), item.nodeid.split("[")[0]
        taken = not mark or (mark.args and not seen[name] % mark.args[0])
        (kept if taken else left).append(item)
        seen[name] += 1
    if left:
        config.hook.pytest_deselected(items=left)
        items[:] = kept


def pytest_runtest_teardown():
    # As QGIS's event loop would. PyQt learns by posted calls that other threads' objects are gone,
    # and if it learns late, it blames whatever has their address by then.
    QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)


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
