"""The main jobs: speed against gstat, polygons, non-detects, the machine's limit, and memory.

`races` says how each is timed. It all takes about four minutes, and needs a quiet machine.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from races import FORMULA, MAIN, SENSOR, SIDE, Race, print_races
from suites.scale import print_memory

from cases import large_field
from harness import outcome, print_table, seconds
from soilkrige.core import Grid, Samples, fit_kriging, parse_formula
from soilkrige.core.runtime import one_blas_thread
from support.runs import make_layer, point_layer, run

RACES = (
    MAIN,
    Race("25,000 samples, 250,000 cells", 25_000, 20, 12),
    Race("100,000 samples, 10⁶ cells", 100_000, 10, 25),
    SENSOR,
    Race("2,000 samples, 250,000 blocks of 20 m", 2000, 20, 20, block=20),
)
# Two differences, two squares, a sum and a root; then a quotient, a minimum and the cubic.
A_COVARIANCE = 13
_SPIED_RUN = """
import json, sys
from support.application import start_qgis
start_qgis()
from support.runs import run
for _ in range(8):
    run("krige", **json.loads(sys.argv[1]))
"""


def processor_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def further_jobs(folder: Path) -> Iterator[tuple[str, Callable[..., object]]]:
    (points, values), random = large_field(3000), np.random.default_rng(0)
    turns = np.sort(random.uniform(0, 2 * np.pi, (1000, 8)))[:, [*range(8), 0]]
    rings = random.uniform(200, SIDE - 200, (1000, 1, 2))
    rings = rings + 160 * np.dstack([np.cos(turns), np.sin(turns)])
    texts = ["POLYGON(({}))".format(",".join(f"{x} {y}" for x, y in ring)) for ring in rings]
    given = {"FIELD": "z", "FORMULA": FORMULA, "OUTPUT": folder / "means.gpkg"}
    parcels = {"INPUT": point_layer(points, z=values), "TARGETS": make_layer("Polygon", texts)}
    yield (
        "Means of 1,000 polygons, 3,000 samples",
        partial(run, "krigefeatures", **given, **parcels),
    )
    limit = np.quantile(np.exp(values), 0.3)
    read = [f"<{limit:.3f}" if each < limit else f"{each:.3f}" for each in np.exp(values)]
    given = {"INPUT": point_layer(points, z=read), "FIELD": "z", "ESTIMATE": folder / "map.tif"}
    yield "3,000 samples, 30 % non-detects, fitted and mapped", partial(run, "krige", **given)


def operations(size: int, systems: int, estimates: int) -> float:
    """Of a Cholesky factor with two solves for each system, and of one solve for each estimate."""
    a_system = A_COVARIANCE * size * (size - 1) / 2 + size**3 / 3 + 2 * size**2
    return systems * a_system + estimates * (A_COVARIANCE * size + size**2 + 6 * size)


def kernel() -> tuple[float, float]:
    """The operations that the main job's systems need, and their seconds on one thread."""
    kriger = fit_kriging(Samples(*large_field(MAIN.samples)), parse_formula(FORMULA))
    grid, count, elapsed = Grid.covering((0, 0, SIDE, SIDE), MAIN.cell), 0.0, 0.0
    for cells in map(grid.centres, grid.tiles()):
        found = kriger.finder.find(cells)
        count += operations(*found.members.shape[::-1], len(found.sets))
        elapsed += seconds(partial(kriger.system.solve, found, cells, np.ones((len(cells), 1))))
    return count, elapsed


def samples_of_the_stack(folder: Path, parameters: dict[str, object], *options: str) -> int:
    """How often py-spy finds a thread of ours at work in a run on one thread."""
    spy, stacks = Path(sys.executable).with_name("py-spy"), folder / "stacks.txt"
    job = [sys.executable, "-c", _SPIED_RUN, json.dumps(parameters, default=str)]
    subprocess.run(
        [spy, "record", "-r", "200", "-f", "raw", "-o", stacks, *options, "--", *job],
        env={**os.environ, "SOILKRIGE_THREADS": "1"},
        capture_output=True,
        check=False,  # It may report the end of its child as a failure.
    )
    rows = [line.rsplit(" ", 1) for line in stacks.read_text().splitlines()]
    ours = [(stack, count) for stack, count in rows if "map_in_threads" not in stack]
    return sum(int(count) for stack, count in ours if "tiles.py" in stack or "execute" in stack)


def limits(folder: Path) -> Iterator[tuple[str, object]]:
    parameters, times = MAIN.inputs(folder), []
    for threads in ("1", "2"):
        with patch.dict(os.environ, SOILKRIGE_THREADS=threads):
            times.append(seconds(partial(run, "krige", **parameters), 5))
    matrix = np.random.default_rng(0).normal(size=(1500, 1500))
    with one_blas_thread():
        speed = 2 * len(matrix) ** 3 / seconds(partial(np.matmul, matrix, matrix.copy()))
        count, elapsed = kernel()
    share = 100 * count / elapsed / speed
    yield "Operations (10⁹)", count / 1e9
    yield "Share of BLAS's speed, in the kernel (%)", f"{share:.0f}; 25: {outcome(share >= 25)}"
    yield "The same in the whole run, on two threads (%)", 100 * count / times[1] / (2 * speed)
    yield "Gain from two threads", times[0] / times[1]
    if Path(sys.executable).with_name("py-spy").exists():
        spied = partial(samples_of_the_stack, folder, parameters)
        yield "Time under the interpreter's lock (%)", 100 * spied("--gil") / spied()
    else:
        yield "Time under the interpreter's lock (%)", "needs py-spy: use scripts/benchmark"


def measure(folder: Path) -> None:
    print_races(folder, RACES)
    print_table(
        ["Processor seconds", "Automatic", "With NEIGHBOURS"],
        (
            (title, processor_seconds(work), processor_seconds(partial(work, NEIGHBOURS=24)))
            for title, work in further_jobs(folder)
        ),
    )
    print_table([MAIN.title, ""], limits(folder))
    print_memory(folder, str(MAIN.inputs(folder)["INPUT"]))
