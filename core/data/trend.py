"""The drift: a constant, a polynomial in the coordinates, and covariates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

import numpy as np

from ..runtime import InputError, tr
from ..space.ragged import runs_of
from ..space.supports import Area
from .samples import Samples

TERMS_OF_DEGREE = (1, 3, 6)
Covariates = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True, eq=False)
class Drift:
    """Builds drift columns, centred and scaled so that large coordinates lose no precision."""

    degree: int
    centre: np.ndarray
    axes: np.ndarray
    # Each term of the polynomial, as the axes that it multiplies.
    terms: tuple[tuple[int, ...], ...]
    covariate_centre: np.ndarray
    covariate_scale: np.ndarray

    @classmethod
    def of(cls, samples: Samples, degree: int = 0, names: Sequence[str] = ()) -> Drift:
        """The drift that the samples can support. On one line it runs along the line only."""
        bulk = samples.points[~samples.strays]
        centre = bulk.mean(axis=0)
        axes, used = np.eye(len(centre)) / (samples.diagonal / 2 or 1.0), range(len(centre))
        if degree and samples.on_one_line:
            axes, used = axes @ np.linalg.svd(bulk - centre, full_matrices=False)[2].T, range(1)
        terms = tuple(
            term for size in range(degree + 1) for term in combinations_with_replacement(used, size)
        )
        covariates = np.zeros((1, 0)) if samples.covariates is None else samples.covariates
        scale = covariates.std(axis=0)
        scale[scale <= 1e-12 * np.abs(covariates).max(axis=0)] = np.inf
        drift = cls(degree, centre, axes, terms, covariates.mean(axis=0), scale)
        drift._require_support(samples, names)
        return drift

    @property
    def size(self) -> int:
        return len(self.terms) + len(self.covariate_centre)

    @property
    def unknown(self) -> int:
        """How many of the first columns have coefficients for kriging to estimate."""
        return self.size

    def prior(self) -> np.ndarray:
        """The coefficients, as far as they are known beforehand."""
        return np.zeros(self.size)

    def deviations(self, columns: np.ndarray) -> np.ndarray:
        """The error in what is known beforehand, as factors on independent standard normals."""
        return columns[:, :0]

    def at_samples(self, samples: Samples, covariates: Covariates | None = None) -> np.ndarray:
        """Over each one's support. A mean that is not linear in the `covariates` looks them up."""
        bulks, linear = samples.supports, self.unknown == self.size
        if not bulks or (linear and self.degree < 2):
            return self.columns(samples.points, samples.known)
        rows, nodes = np.nonzero(bulks.fine[:, 2])
        points = bulks.nodes(bulks.fine)[rows, nodes]
        known = None if samples.known is None else samples.known[rows]
        if covariates and not linear:
            found = covariates(points)
            known = np.where(np.isnan(found) | ~bulks.bulked[rows, None], known, found)
        shares = self.columns(points, known) * bulks.fine[rows, 2, nodes, None]
        return np.add.reduceat(shares, runs_of(rows)[0])

    def without_samples(self, samples: Samples) -> np.ndarray:
        """The columns at each sample, as they would be had it not been taken."""
        return self.at_samples(samples)

    def columns(self, points: np.ndarray, covariates: np.ndarray | None = None) -> np.ndarray:
        columns = np.ones((len(points), self.size))
        if self.degree:
            scaled = (points - self.centre) @ self.axes
            for column, term in enumerate(self.terms):
                columns[:, column] = scaled[:, term].prod(axis=1)
        if len(self.covariate_centre):
            if covariates is None or covariates.shape != (len(points), len(self.covariate_centre)):
                raise InputError(
                    tr("The samples have covariates that the targets lack."),
                    tr("Give the same covariates, in the same order, at every target."),
                )
            scaled = (covariates - self.covariate_centre) / self.covariate_scale
            columns[:, len(self.terms) :] = scaled
        return columns

    def term_names(self, covariates: Sequence[str] = ()) -> list[str]:
        """x and y are measured from `centre`; on one line, x is the distance along it."""
        numbered = [
            covariates[index] if index < len(covariates) else f"#{index + 1}"
            for index in range(len(self.covariate_centre))
        ]
        return [*map(_term_name, self.terms), *numbered]

    def unscaling(self) -> np.ndarray:
        """The matrix that turns the columns' coefficients into those of `term_names`."""
        unit = float(np.linalg.norm(self.axes[0]))
        factors = [unit ** len(term) for term in self.terms]
        matrix = np.diag([*factors, *(1 / self.covariate_scale)])
        matrix[0, len(self.terms) :] = -self.covariate_centre / self.covariate_scale
        return matrix

    def residuals(self, samples: Samples) -> np.ndarray:
        """Departures from the ordinary least-squares surface."""
        columns = self.at_samples(samples)
        centred = samples.values - samples.values.mean()
        return centred - columns @ np.linalg.lstsq(columns, centred, rcond=None)[0]

    def _require_support(self, samples: Samples, names: Sequence[str]) -> None:
        if self.size == 1:
            return
        if len(samples) <= self.size:
            raise InputError(
                tr("{count} samples cannot support a drift of {terms} terms.").format(
                    count=len(samples), terms=self.size
                ),
                tr("Use a simpler trend or fewer covariates."),
            )
        pivots = np.abs(np.diag(np.linalg.qr(self.at_samples(samples), mode="r")))
        for column in np.flatnonzero(pivots < 1e-6 * np.sqrt(len(samples))):
            if column < len(self.terms):
                raise InputError(
                    tr("The samples lie on too few lines to support this trend."),
                    tr("Use a simpler trend."),
                )
            constant = np.isinf(self.covariate_scale[column - len(self.terms)])
            cause = (
                tr("The covariate '{name}' is constant at the samples.")
                if constant
                else tr("The covariate '{name}' repeats the trend or the other covariates.")
            )
            raise InputError(
                cause.format(name=self.term_names(names)[column]),
                tr("It adds no information: remove it."),
            )


def with_mean_covariates(samples: Samples, covariates: Covariates | None) -> Samples:
    """With each bulked sample's covariates taken over its land: the mean, or the widest class."""
    if not (samples.supports and covariates) or samples.known is None:
        return samples
    rows, table = samples.known.copy(), samples.table
    for row in np.flatnonzero(samples.supports.bulked):
        area = Area(samples.supports.areas[row], None, getattr(covariates, "cell_size", np.inf))
        offsets, weights = area.nodes()
        found = covariates(area.centre + offsets)
        for column in np.flatnonzero(np.isfinite(found).any(axis=0)):
            known = np.isfinite(found[:, column])
            values, kinds = np.unique(found[known, column], return_inverse=True)
            shares, is_class = np.bincount(kinds, weights[known]), table and table.classes[column]
            rows[row, column] = (
                values[shares.argmax()] if is_class else np.average(values, 0, shares)
            )
    return (
        replace(samples, table=replace(table, rows=rows))
        if table
        else replace(samples, covariates=rows)
    )


def _term_name(term: tuple[int, ...]) -> str:
    names = ["xyz"[axis] if axis < 3 else f"x{axis + 1}" for axis in term]
    return f"{names[0]}²" if len(names) > len(set(names)) else "·".join(names) or "1"


def residual_name(variable: str, has_drift: bool = True) -> str:
    """What a variogram is of, once any drift is taken off."""
    return tr("residual {variable}").format(variable=variable) if has_drift else variable
