"""Memory on very large jobs, and how soon Cancel and the window answer."""

from __future__ import annotations

import threading
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QTimer

from cases import large_field
from harness import outcome, print_table, time_and_memory, write_survey
from soilkrige.ui.workbench import Workbench
from support.gestures import settle
from support.runs import Log, run

FORMULA = "nugget(0.1) + spherical(1, 1500)"
GIVEN = {"FORMULA": FORMULA, "EXTENT": "0,10000,0,10000", "CELL_SIZE": 1}


def cancel_delay(after: float, **parameters: object) -> float:
    log, start = Log(), time.perf_counter()
    threading.Timer(after, log.cancel).start()
    run("krige", log, FIELD="z", **parameters)
    return time.perf_counter() - start - after


def workbench_stalls(path: str) -> tuple[float, float, float]:
    """Seconds to the first plots and to the fitted model, and the event loop's longest pause."""
    canvas, layer = QgsMapCanvas(), QgsVectorLayer(path)
    workbench = Workbench(SimpleNamespace(mainWindow=lambda: None, mapCanvas=lambda: canvas))
    workbench.resize(800, 700)
    workbench.show()
    QgsProject.instance().addMapLayer(layer)
    settle(workbench)
    beats, plotted, timer = [time.perf_counter()], [], QTimer()
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start(10)
    workbench.fields.setField("z")
    workbench.state.description_changed.connect(lambda: plotted.append(time.perf_counter()))
    settle(workbench)
    workbench.shut_down()
    QgsProject.instance().clear()
    return plotted[0] - beats[0], beats[-1] - beats[0], float(np.diff(beats).max())


def print_memory(
    folder: Path, small: str, *further: tuple[str, str, dict[str, object], int]
) -> None:
    """Of the two largest jobs, and any `further`: a title, an algorithm, its inputs, a target."""
    points, values = large_field(1_000_000)
    large = write_survey(folder, "million", points, z=values)
    rasters = {"ESTIMATE": folder / "estimate.tif", "VARIANCE": folder / "variance.tif"}
    fitted = {"INPUT": large, "REPORT": folder / "report.html", **rasters}
    jobs = (
        ("10⁸ cells from 2,000 samples", "krige", {"INPUT": small, **GIVEN, **rasters}, 400),
        ("10⁶ samples, fitted automatically, with the report", "krige", fitted, 900),
        *further,
    )
    print_table(
        ["Work", "Seconds", "Peak memory (MB)", "Target"],
        (
            (title, elapsed, round(peak), f"{most}: {outcome(peak <= most)}")
            for title, algorithm, parameters, most in jobs
            for elapsed, peak in [time_and_memory(algorithm, FIELD="z", **parameters)]
        ),
    )


def measure(folder: Path) -> None:
    small, middling = (
        write_survey(folder, f"survey{count}", points, z=values)
        for count in (2000, 100_000)
        for points, values in [large_field(count)]
    )
    nearest = {"INPUT": small, "NEIGHBOURS": 24, "ESTIMATE": folder / "estimate.tif", **GIVEN}
    print_memory(
        folder,
        small,
        ("10⁸ cells from the 24 nearest of 2,000 samples", "krige", nearest, 400),
        ("Variogram of 2,000 samples", "variogram", {"INPUT": small}, 400),
        # Of 100,000, which are thinned to that many by default.
        ("Variogram of 50,000 samples", "variogram", {"INPUT": middling}, 400),
    )

    cases = (
        ("Fitting 100,000 samples", {"INPUT": middling}),
        ("Kriging by patches", {"INPUT": small, **GIVEN}),
        ("Kriging, 24 nearest", {"INPUT": small, "NEIGHBOURS": 24, **GIVEN}),
        ("Kriging, all samples", {"INPUT": small, "NEIGHBOURS": 0, **GIVEN}),
    )
    print_table(
        ["Cancelled during", "Longest of 5 waits (s)", "Under 1 s"],
        (
            (title, wait, outcome(wait < 1))
            for title, parameters in cases
            for wait in [
                max(cancel_delay(after, **parameters) for after in np.linspace(0.5, 4.5, 5))
            ]
        ),
    )

    header = ["Workbench", "First plots (s)", "Fitted and validated (s)", "Longest pause (s)"]
    print_table(header, [("100,000 samples", *workbench_stalls(middling))])
