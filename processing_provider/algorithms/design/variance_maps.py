"""Maps of the kriging variance that a planned survey would give."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ....core.methods.kriging.kriger import Kriger
from ....core.runtime import Progress, tr
from ...framework.job import Intake, Job
from ...parameters.grid import read_map_area, read_support
from ...writing import palettes
from ...writing.rasters import MapArea, Preview, Product, write_rasters
from .land import Land


def read_variance_area(intake: Intake, land: Land) -> MapArea:
    area = read_map_area(intake, land.frame, None, land.whole.bounds)
    return replace(
        area, mask=area.mask or (lambda tile: land.whole.contains(area.grid.centres(tile)))
    )


def write_variance_maps(
    job: Job,
    area: MapArea,
    krigers: Mapping[str, tuple[str, Kriger]],
    progress: Progress,
    span: tuple[float, float] | None = None,
) -> dict[str, Preview]:
    """For each output's name, its title and the kriger of its sites."""
    support = read_support(job)

    def work(points: np.ndarray, part: Progress) -> dict[str, np.ndarray]:
        return {
            name: kriger.krige(points, support, part.part(1 / len(krigers))).score_variance
            for name, (_, kriger) in krigers.items()
        }

    job.announce(tr("Kriging"))
    products = {
        name: Product(title, palettes.ERRORS, span=span) for name, (title, _) in krigers.items()
    }
    return write_rasters(job.outputs, area, work, products, progress)
