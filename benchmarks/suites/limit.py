"""How far the main job is from the machine's limit, and how it scales with threads.

The job is 10⁶ cells from 2,000 samples with the 24 nearest, from a GeoPackage to both rasters.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

from harness import print_table, seconds, write_survey
from soilkrige.core import Grid
from soilkrige.core.space.nearest import NearestSamples
from support.runs import run

SIDE, CELL, SAMPLES, NEIGHBOURS = 10_000, 10, 2000, 24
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


def operations(systems: int, cells: int) -> float:
    """Of a Cholesky factor with two solves for each system, and of one solve for each cell."""
    size = NEIGHBOURS
    a_system = A_COVARIANCE * size * (size - 1) / 2 + size**3 / 3 + 2 * size**2
    return systems * a_system + cells * (A_COVARIANCE * size + size**2 + 6 * size)


def blas_speed() -> float:
    """Operations a second in a large matrix product, on all cores."""
    matrix = np.random.default_rng(0).normal(size=(3000, 3000))
    return 2 * len(matrix) ** 3 / seconds(partial(np.matmul, matrix, matrix.copy()))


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


def measure(folder: Path) -> None:
    random = np.random.default_rng(0)
    points = random.uniform(0, SIDE, (SAMPLES, 2))
    parameters = {
        "INPUT": write_survey(folder, "survey", points, z=random.normal(size=SAMPLES)),
        "FIELD": "z",
        "FORMULA": "nugget(0.1) + spherical(1, 1500)",
        "NEIGHBOURS": NEIGHBOURS,
        "EXTENT": f"0,{SIDE},0,{SIDE}",
        "CELL_SIZE": CELL,
        "ESTIMATE": folder / "estimate.tif",
        "VARIANCE": folder / "variance.tif",
    }
    times = {}
    for threads in range(1, (os.cpu_count() or 1) + 1):
        with patch.dict(os.environ, SOILKRIGE_THREADS=str(threads)):
            times[threads] = seconds(partial(run, "krige", **parameters), 5)
    print_table(
        ["Threads", "Seconds", "Times as fast as one"],
        ((threads, each, times[1] / each) for threads, each in times.items()),
    )

    centres = Grid.covering((0, 0, SIDE, SIDE), CELL).centres()
    distinct = len(NearestSamples(points).find(centres, NEIGHBOURS).members)
    possible = blas_speed() * min(times.values())
    print_table(
        ["Arithmetic", "Systems", "Operations (10⁹)", "Share of BLAS's speed (%)"],
        (
            (title, f"{systems:,}", count / 1e9, 100 * count / possible)
            for title, systems in (("A system a cell", len(centres)), ("Distinct ones", distinct))
            for count in [operations(systems, len(centres))]
        ),
    )

    count = partial(samples_of_the_stack, folder, parameters)
    share = count("--gil") / count()
    print_table(
        ["Time under the interpreter's lock (%)", "Greatest gain from threads"],
        [(100 * share, 1 / share)],
    )
