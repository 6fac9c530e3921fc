"""Interpolators that need no variogram. Each takes samples and returns a function of points."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh, null_space
from scipy.spatial.distance import cdist
from scipy.special import xlogy

from ...data.samples import Samples, seeded_subset
from ...data.trend import Drift
from ...runtime import InputError, tr

Surface = Callable[[np.ndarray], np.ndarray]

INVERSE_DISTANCE_NEIGHBOURS = 12
_MOST_FOR_ONE_SPLINE = 1500
_SPLINE_NEIGHBOURS = 40


def nearest_sample(samples: Samples) -> Surface:
    return lambda points: samples.values[samples.tree.query(points)[1]]


def inverse_distance(samples: Samples) -> Surface:
    """Weights of 1/d² on the nearest twelve."""
    ranks = list(range(1, min(INVERSE_DISTANCE_NEIGHBOURS, len(samples)) + 1))

    def surface(points: np.ndarray) -> np.ndarray:
        distances, nearest = samples.tree.query(points, ranks)
        weights = 1 / np.maximum(distances / samples.spacing, 1e-12) ** 2
        return (weights * samples.values[nearest]).sum(axis=1) / weights.sum(axis=1)

    return surface


def triangulation(samples: Samples) -> Surface:
    """Linear on Delaunay triangles; outside their hull, the nearest sample."""
    from scipy.interpolate import LinearNDInterpolator

    _require_plane(samples)
    linear = LinearNDInterpolator(_scaled(samples, samples.points), samples.values)
    # Its triangles' transforms are made on first use, which two threads must not do at once.
    linear(0, 0)

    def surface(points: np.ndarray) -> np.ndarray:
        values = linear(_scaled(samples, points))
        values[np.isnan(values)] = nearest_sample(samples)(points[np.isnan(values)])
        return values

    return surface


def trend_surface(samples: Samples, degree: int) -> Surface:
    """An ordinary least-squares polynomial; degree 0 is the mean."""
    plain = Samples(samples.points, samples.values)
    drift = Drift.of(plain, degree)
    coefficients = np.linalg.lstsq(drift.at_samples(plain), plain.values, rcond=None)[0]
    return lambda points: drift.columns(points) @ coefficients


def thin_plate_spline(samples: Samples) -> Surface:
    """Smoothed by generalised cross-validation; piecewise for a large survey."""
    from scipy.interpolate import RBFInterpolator

    _require_plane(samples)
    points = _scaled(samples, samples.points)
    chosen = seeded_subset(len(samples), 500)
    spline = RBFInterpolator(
        points,
        samples.values,
        None if len(samples) <= _MOST_FOR_ONE_SPLINE else _SPLINE_NEIGHBOURS,
        _smoothing(points[chosen], samples.values[chosen]),
    )

    def surface(places: np.ndarray) -> np.ndarray:
        try:
            return spline(_scaled(samples, places))
        except np.linalg.LinAlgError as error:
            raise _collinear() from error

    return surface


def _smoothing(points: np.ndarray, values: np.ndarray) -> float:
    contrasts = null_space(np.column_stack([np.ones(len(points)), points]).T)
    distances = cdist(points, points)
    spectrum, vectors = eigh(contrasts.T @ xlogy(distances**2, distances) @ contrasts)
    squares = (vectors.T @ contrasts.T @ values) ** 2
    trials = spectrum.max() * np.geomspace(1e-9, 10, 60)
    left = trials[:, None] / (spectrum.clip(0) + trials[:, None])
    return float(trials[np.argmin(left**2 @ squares / left.sum(axis=1) ** 2)])


def _scaled(samples: Samples, points: np.ndarray) -> np.ndarray:
    return (points - samples.bounds[:2]) / samples.diagonal


def _require_plane(samples: Samples) -> None:
    if len(samples) < 5 or samples.on_one_line:
        raise _collinear()


def _collinear() -> InputError:
    return InputError(
        tr("The samples are too few, or lie in lines."), tr("Use inverse distance or kriging.")
    )
