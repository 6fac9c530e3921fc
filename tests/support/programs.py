"""The programs of the QGIS that runs the tests, and a newcomer's environment to start them in."""

import os
import shutil
import sys
from pathlib import Path

# PyQGIS belongs to the Python that lies beside QGIS: in /usr, or in a conda environment.
_PROGRAMS = Path(sys.base_prefix) / "bin"
PYTHON, QGIS = _PROGRAMS / "python3", _PROGRAMS / "qgis"
# On Debian 12 the wrapper is broken, and the program has another name.
QGIS_PROCESS = shutil.which("qgis_process.bin", path=_PROGRAMS) or _PROGRAMS / "qgis_process"
# How conda's QGIS finds its own parts.
_KEPT = ("CONDA_PREFIX", "QGIS_PREFIX_PATH", "QT_PLUGIN_PATH", "PROJ_", "GDAL_D")


def clean_environment(home, programs=(), modules=(), **variables):
    """`programs` and `modules` are folders that go first on PATH and PYTHONPATH."""
    inherited = os.environ.get("PYTHONPATH", "").split(":")
    of_qgis = [each for each in inherited if each.startswith(sys.base_prefix)]
    return {
        **{key: value for key, value in os.environ.items() if key.startswith(_KEPT)},
        "PATH": ":".join(map(str, (*programs, _PROGRAMS, "/usr/bin", "/bin"))),
        "PYTHONPATH": ":".join(map(str, (*modules, *of_qgis))),
        "HOME": str(home),
        "LANG": "C.UTF-8",
        "OPENBLAS_NUM_THREADS": "1",
        "QT_QPA_PLATFORM": "offscreen",
        **variables,
    }
