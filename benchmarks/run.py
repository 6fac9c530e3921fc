"""Runs the suites in benchmarks/suites and prints their tables. Use scripts/benchmark."""

import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

import numpy as np
import scipy
from qgis.core import Qgis

from support.application import start_qgis


def main() -> None:
    known = sorted(path.stem for path in (Path(__file__).parent / "suites").glob("*.py"))
    names = sys.argv[1:] or known
    if set(names) - set(known):
        sys.exit(f"Choose from: {' '.join(known)}")
    start_qgis()
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, QGIS {Qgis.QGIS_VERSION}, "
        f"numpy {np.__version__}, scipy {scipy.__version__}"
    )
    for name in names:
        suite = importlib.import_module(f"suites.{name}")
        print(f"\n## {name}: {suite.__doc__.splitlines()[0]}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            suite.measure(Path(folder))


if __name__ == "__main__":
    main()
