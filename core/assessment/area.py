"""The surveyed area: the land between the samples."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial import Delaunay

from ..data.samples import Samples, seeded_subset

_MOST_PLACES = 5000
_FEWEST_PLACES = 30
_MOST_CORNERS = 3000
# Judgement: a gap wider than this share of the survey's diagonal, as between two farms, was not
# surveyed.
_WIDEST_GAP = 1 / 3
# Validation and the verdict ask about the same samples.
_AREAS: WeakKeyDictionary[Samples, tuple[Delaunay, np.ndarray, np.ndarray]] = WeakKeyDictionary()


def surveyed_places(samples: Samples, places: np.ndarray | None = None) -> np.ndarray:
    """Some of the `places` that lie in the area or, if hardly any do, places spread all over it.

    Samples on one line, or in more than two dimensions, have no area, and get no places.
    """
    if len(samples) < 5 or samples.points.shape[1] != 2 or samples.on_one_line:
        return np.zeros((0, 2))
    if samples not in _AREAS:
        _AREAS[samples] = _triangulate(samples)
    mesh, surveyed, spread = _AREAS[samples]
    if places is None:
        return spread
    places = np.asarray(places, dtype=float)[seeded_subset(len(places), 2 * _MOST_PLACES)]
    inside = places[np.append(surveyed, False)[mesh.find_simplex(places - samples.bounds[:2])]]
    return inside if len(inside) >= _FEWEST_PLACES else spread


def _triangulate(samples: Samples) -> tuple[Delaunay, np.ndarray, np.ndarray]:
    """The mesh from the south-west corner, its surveyed triangles, and places spread over those."""
    bulk, origin = samples.points[~samples.strays], np.array(samples.bounds[:2])
    # Joggled, since grids and straight tracks have no unique triangles.
    mesh = Delaunay(bulk[seeded_subset(len(bulk), _MOST_CORNERS)] - origin, qhull_options="QJ")
    corners = mesh.points[mesh.simplices]
    sides = corners - np.roll(corners, 1, axis=1)
    areas = np.abs(sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]) / 2
    surveyed = np.linalg.norm(sides, axis=2).max(axis=1) <= _WIDEST_GAP * samples.diagonal
    if areas[surveyed].sum() < len(bulk) * samples.spacing**2 / 2:
        # A few tracks far apart: the gaps are all the land there is.
        surveyed[:] = True
    generator, areas = np.random.default_rng(0), areas * surveyed
    triangles = generator.choice(len(areas), _MOST_PLACES, p=areas / areas.sum())
    shares = generator.dirichlet(np.ones(3), _MOST_PLACES)
    spread = origin + np.einsum("pc,pcx->px", shares, corners[triangles])
    spread.flags.writeable = False
    return mesh, surveyed, spread
