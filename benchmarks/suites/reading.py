"""The cost of reading a GeoPackage, against a bare PyQGIS loop, and sheets, against GDAL."""

from __future__ import annotations

import signal
import sqlite3
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import ogr, osr
from qgis.core import QgsVectorLayer

from harness import outcome, print_table
from soilkrige.processing_provider.parameters.samples import read_survey
from soilkrige.processing_provider.reading.inputs import Source
from soilkrige.processing_provider.reading.points import read_layer
from support import workbooks
from support.runs import intake_of

# In a fresh process: processor seconds, megabytes above those at the start, and rows (-1: refused).
_READ_SHEET = """
import pathlib, re, resource, sys, time
from osgeo import gdal
from soilkrige.core import LimitError
from soilkrige.core.parsing.delimited import read_delimited
from soilkrige.core.parsing.workbooks import read_workbook

def megabytes(name):
    status = pathlib.Path("/proc/self/status").read_text()
    return int(re.search(name + r":\\s*(\\d+)", status)[1]) / 1024

def cells(path):
    content = pathlib.Path(path).read_bytes()
    sheets = [read_delimited(content)] if path.endswith("csv") else read_workbook(content).values()
    return sum(len(sheet.rows) for sheet in sheets)

def peer(path):
    source = gdal.OpenEx(path, gdal.OF_VECTOR)
    layers = map(source.GetLayer, range(source.GetLayerCount()))
    return sum(1 for layer in layers for _ in layer)

def readsheet(path):
    return run("readsheet", FILE=path, TABLE_CRS="EPSG:32631", OUTPUT=TEMPORARY)["SAMPLE_COUNT"]

gdal.UseExceptions()
if sys.argv[1] == "readsheet":
    from support.application import start_qgis
    start_qgis()
    from support.runs import TEMPORARY, run
resource.setrlimit(resource.RLIMIT_CPU, (int(sys.argv[3]),) * 2)
pathlib.Path("/proc/self/clear_refs").write_text("5")
before, start = megabytes("VmRSS"), time.process_time()
try:
    rows = globals()[sys.argv[1]](sys.argv[2])
except (LimitError, RuntimeError):
    rows = -1
print(time.process_time() - start, megabytes("VmHWM") - before, rows)
"""
_MOST_SECONDS = 20


def write_points(path: Path, count: int) -> None:
    """Scattered, and in no order. Straight through SQLite, which takes seconds and not minutes."""
    system = osr.SpatialReference()
    system.ImportFromEPSG(32631)
    store = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    options = ["SPATIAL_INDEX=NO"]
    store.CreateLayer("a", system, ogr.wkbPoint, options).CreateField(
        ogr.FieldDefn("z", ogr.OFTReal)
    )
    del store
    random = np.random.default_rng(0)
    head = b"GP\0\x01" + (32631).to_bytes(4, "little") + b"\x01\x01\0\0\0"
    places = (random.uniform(0, 10_000, (count, 2)) + np.array([5e5, 5e6])).astype("<f8")
    rows = zip((head + each.tobytes() for each in places), random.normal(10, 1, count).tolist())
    with closing(sqlite3.connect(path)) as database, database:
        database.executemany("INSERT INTO a (geom, z) VALUES (?, ?)", rows)
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = ?", (count,))


def bare_loop(layer: QgsVectorLayer) -> None:
    rows = []
    for feature in layer.getFeatures():
        point = feature.geometry().asPoint()
        rows.append((point.x(), point.y(), feature["z"]))


def to_arrays(layer: QgsVectorLayer) -> None:
    read_layer(Source.of_layer(layer), ["z"])


def to_sites(layer: QgsVectorLayer) -> None:
    read_survey(intake_of(layer, FIELD="z"))


def processor_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median, over all threads."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return float(np.median(times))


def sheets() -> Iterator[tuple[str, str, bytes]]:
    table = workbooks.survey(10_000, 20)
    yield "10,000 × 20", "xlsx", workbooks.xlsx(workbooks.xlsx_rows(table))
    yield "10,000 × 20", "ods", workbooks.ods(workbooks.ods_rows(table))
    rows = workbooks.formatted_down(workbooks.survey(30, 8))
    yield "30 × 8, formatted to the last row", "xlsx", workbooks.xlsx(rows, formats=["0.0"])
    for count in (5_000, 20_000):
        yield f"{count:,} merged cells", "xlsx", workbooks.merged_profiles(count)
    yield "60 sheets of 10⁶ repeated cells", "ods", workbooks.repeated_sheets()
    yield "10⁶ columns", "csv", (",".join(map(str, range(10**6))) + "\n").encode() * 2


def cost(reader: str, path: Path) -> tuple[float, float, int] | None:
    """None if it was stopped for its time."""
    command = [sys.executable, "-c", _READ_SHEET, reader, str(path), str(_MOST_SECONDS)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == -signal.SIGKILL:
        return None
    if not done.stdout:
        raise RuntimeError(done.stderr)
    seconds, megabytes, rows = done.stdout.split()[-3:]
    return float(seconds), float(megabytes), int(rows)


def sheet_costs(folder: Path) -> Iterator[tuple[object, ...]]:
    for title, suffix, content in sheets():
        path = folder / f"sheet.{suffix}"
        path.write_bytes(content)
        peer = cost("peer", path)
        for reader in ("peer", "cells", "readsheet"):
            found = peer if reader == "peer" else cost(reader, path)
            names = f"{title} ({suffix})", reader.replace("peer", "GDAL")
            if found is None:
                yield *names, "stopped", f"> {_MOST_SECONDS}", "", "", ""
                continue
            seconds, megabytes, rows = found
            # Under a megabyte, a process's size says nothing.
            ratios = (seconds / peer[0], max(megabytes, 1) / max(peer[1], 1)) if peer else ("", "")
            yield *names, "refused" if rows < 0 else rows, seconds, megabytes, *ratios
            if rows < 0 and reader == "cells":
                break


def measure_sheets(folder: Path) -> None:
    print_table(
        ["Sheet", "Reader", "Rows", "CPU s", "MB added", "Time / GDAL's", "Memory / GDAL's"],
        sheet_costs(folder),
    )


def measure(folder: Path) -> None:
    measure_sheets(folder)
    write_points(folder / "million.gpkg", 1_000_000)
    layer = QgsVectorLayer(str(folder / "million.gpkg"))
    bare = processor_seconds(partial(bare_loop, layer))
    print_table(
        [
            "10⁶ points from a GeoPackage",
            "SoilKrige (CPU s)",
            "Bare loop (CPU s)",
            "Ratio",
            "A third",
        ],
        (
            (title, ours, bare, ours / bare, outcome(3 * ours <= bare))
            for title, read in (("To arrays", to_arrays), ("To checked, merged sites", to_sites))
            for ours in [processor_seconds(partial(read, layer))]
        ),
    )
