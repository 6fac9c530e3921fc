"""A square kilometre in many small polygons of a few units, which share one spatial field."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Voronoi, cKDTree

from soilkrige.core import Samples
from support.landscapes import random_field


@dataclass
class Mosaic:
    """Within units the standard deviation is 1, and that of their levels is `step`.

    The true lines lie about `stray` metres from the mapped ones. `slope` is a covariate's. Of
    `unequal` units the largest has nearly half the polygons, and the smallest one or two.
    """

    seed: int
    step: float = 1.0
    stray: float = 0.0
    slope: float = 0.0
    polygons: int = 40
    units: int = 8
    unequal: bool = False

    def __post_init__(self):
        generator = self._generator = np.random.default_rng(self.seed)
        centres = generator.uniform(0, 1000, (self.polygons, 2))
        self._tree, self._units = cKDTree(centres), np.arange(self.polygons) % self.units
        if self.unequal:
            self._units = (self.units * np.linspace(0, 0.99, self.polygons) ** 2.5).astype(int)
        levels = generator.normal(size=self.units)
        self.levels = self.step * (levels - levels.mean()) / levels.std()
        self._field, self._covariate = (random_field(generator, each, 1, 200) for each in (120, 25))
        self._warp = [random_field(generator, 150, 5, 60) for _ in "xy"]
        # Mirrored in the four sides, the centres' cells end at the square.
        mirrors = [
            centres + (2 * edge - 2 * centres) * axis for edge in (0, 1000) for axis in np.eye(2)
        ]
        cells, self.soil_map = Voronoi(np.vstack([centres, *mirrors])), {}
        for centre, region, unit in zip(centres, cells.point_region, self._units):
            ring = cells.vertices[cells.regions[region]]
            ring = ring[np.argsort(np.arctan2(*(ring - centre).T))]
            self.soil_map.setdefault(f"U{unit}", []).append([ring])

    def unit_at(self, points):
        moves = np.column_stack([each(points) for each in self._warp])
        return self._units[self._tree.query(points + self.stray * moves)[1]]

    def covariate(self, points):
        return self._covariate(points)[:, None]

    def truth(self, points):
        """Without the nugget, whose variance is 0.3."""
        level = 20 + self.levels[self.unit_at(points)] + self.slope * self._covariate(points)
        return level + 0.7**0.5 * self._field(points)

    def drawn(self, count):
        points = self._generator.uniform(0, 1000, (count, 2))
        return Samples(points, self.truth(points) + self._generator.normal(0, 0.3**0.5, count))
