"""The drift: a constant, a polynomial in the coordinates, and covariates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .errors import InputError
from .samples import Samples
from .text import tr

_POWERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
_NAMES = ("1", "x", "y", "x²", "x·y", "y²")
TERMS_OF_DEGREE = (1, 3, 6)


@dataclass(frozen=True, eq=False)
class Drift:
    """Builds drift columns, centred and scaled so that large coordinates lose no precision."""

    degree: int
    centre: np.ndarray
    axes: np.ndarray
    terms: tuple[int, ...]
    covariate_centre: np.ndarray
    covariate_scale: np.ndarray

    @classmethod
    def of(cls, samples: Samples, degree: int = 0, names: Sequence[str] = ()) -> Drift:
        """The drift that the samples can support. On one line it runs along the line only."""
        bulk = samples.points[~samples.strays]
        centre = bulk.mean(axis=0)
        axes = np.eye(2) / (samples.diagonal / 2 or 1.0)
        terms = tuple(range(TERMS_OF_DEGREE[degree]))
        if degree and samples.on_one_line:
            axes = axes @ np.linalg.svd(bulk - centre, full_matrices=False)[2].T
            terms = tuple(term for term in terms if _POWERS[term][1] == 0)
        covariates = np.zeros((1, 0)) if samples.covariates is None else samples.covariates
        scale = covariates.std(axis=0)
        scale[scale <= 1e-12 * np.abs(covariates).max(axis=0)] = np.inf
        drift = cls(degree, centre, axes, terms, covariates.mean(axis=0), scale)
        drift._require_support(samples, names)
        return drift

    @property
    def size(self) -> int:
        return len(self.terms) + len(self.covariate_centre)

    def at_samples(self, samples: Samples) -> np.ndarray:
        return self.columns(samples.points, samples.covariates)

    def columns(self, points: np.ndarray, covariates: np.ndarray | None = None) -> np.ndarray:
        columns = np.ones((len(points), self.size))
        if self.degree:
            east, north = ((points - self.centre) @ self.axes).T
            for column, term in enumerate(self.terms):
                columns[:, column] = east ** _POWERS[term][0] * north ** _POWERS[term][1]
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
        return [_NAMES[term] for term in self.terms] + numbered

    def unscaling(self) -> np.ndarray:
        """The matrix that turns the columns' coefficients into those of `term_names`."""
        unit = float(np.linalg.norm(self.axes[0]))
        factors = [unit ** sum(_POWERS[term]) for term in self.terms]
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


def residual_name(variable: str, has_drift: bool = True) -> str:
    """What a variogram is of, once any drift is taken off."""
    return tr("residual {variable}").format(variable=variable) if has_drift else variable
