"""Kriging from all samples, and from the nearest, against gstat and PyKrige.

`races` says how each is timed.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from pykrige.ok import OrdinaryKriging
from races import MAIN, SIDE

from harness import print_speeds, run_r, seconds
from support.runs import run

GSTAT = """
samples <- read.csv("samples.csv"); coordinates(samples) <- ~x + y
centres <- seq(50, 10000, 100)
cells <- expand.grid(x = centres, y = centres); coordinates(cells) <- ~x + y
timed(krige(z ~ 1, samples, cells, vgm(1, "Sph", 1500, 0.1), debug.level = 0))
"""


def rows(folder: Path) -> Iterator[tuple[str, float, str, float, float]]:
    krige = partial(run, "krige", **MAIN.inputs(folder))
    columns = np.loadtxt(folder / "samples.csv", delimiter=",", skiprows=1).T
    peer = OrdinaryKriging(*columns, "spherical", {"psill": 1, "range": 1500, "nugget": 0.1})

    def pykrige(cell: int, **options: object) -> float:
        centres = np.arange(cell / 2, SIDE, cell)
        return seconds(partial(peer.execute, "grid", centres, centres, **options), 1)

    # Its C back end is its fastest with a neighbourhood, and the vectorised one without.
    theirs = pykrige(MAIN.cell, backend="C", n_closest_points=24)
    for search, neighbours in (("automatic", None), ("24 nearest", 24)):
        ours = seconds(partial(krige, NEIGHBOURS=neighbours))
        yield f"{MAIN.title}, {search}", ours, "PyKrige (C)", theirs, 7
    title = "2,000 samples, all of them, 10⁴ cells"
    ours = seconds(partial(krige, NEIGHBOURS=0, CELL_SIZE=100))
    yield title, ours, "gstat", run_r(GSTAT, folder)[0], 25
    yield title, ours, "PyKrige (vectorised)", pykrige(100), 6


def measure(folder: Path) -> None:
    print_speeds(rows(folder))
