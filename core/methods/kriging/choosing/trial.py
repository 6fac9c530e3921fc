"""One way of looking at the samples, a transform and a drift, under which models are tried."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....assessment.cross_validation import Validation, leave_one_out
from ....data.samples import Samples, mean_error_variance
from ....data.transforms import Transform
from ....data.trend import Drift
from ....inference.experimental import ExperimentalVariogram, experimental_variograms
from ....inference.family import Family, Fit
from ....inference.lags import Direction
from ....inference.least_squares import LeastSquares
from ....inference.likelihood import Likelihood
from ....inference.reml import Reml
from ....kriging.censored_fit import depend_on_model, settle
from ....kriging.levelling import levelled
from ....kriging.scores import scores_of
from ....model.average import Member
from ....model.kriging_model import KrigingModel
from ....model.terms import ROW, Term
from ....model.variogram import VariogramModel
from ....runtime import Progress
from ....space.places import Places
from ..kriger import Kriger
from ..neighbourhood import choose_search
from ..options import FitOptions

MOST_PAIRED_SAMPLES = 8000
FOUR_DIRECTIONS = tuple(Direction(azimuth) for azimuth in (0, 45, 90, 135))
_MOST_LEFT_OUT = 3000
# Log-likelihoods need be no finer than this to choose between models.
_TOLERANCE = 0.004


def residual_variograms(
    scores: Samples,
    drift: Drift,
    options: FitOptions,
    directional: bool,
    progress: Progress,
) -> list[ExperimentalVariogram]:
    """The variogram of the departures from the least-squares drift, whole or by direction."""
    return experimental_variograms(
        scores.with_values(drift.residuals(scores)),
        options.lags(scores),
        [options.estimator],
        FOUR_DIRECTIONS if directional else [None],
        most_samples=MOST_PAIRED_SAMPLES,
        progress=progress,
    )


@dataclass(eq=False)
class Trial:
    """With `passes`, the number of each sample's pass, their offsets are part of every fit.

    `offsets` is then such a fit, which serves to level the samples.
    """

    samples: Samples
    likelihood: Likelihood
    options: FitOptions
    transform: Transform
    trend: int
    progress: Progress
    passes: np.ndarray | None = None
    offsets: Fit | None = None
    # Where the fit to censored samples starts from.
    start: Fit | None = None
    average: tuple[Member, ...] = ()

    def __post_init__(self) -> None:
        self.progress = self.progress.part(0)
        self._raw = scores_of(self.samples, self.transform, even_errors=True)
        self.drift = Drift.of(self.samples, self.trend, self.options.covariates)
        self._columns, further = self.drift.at_samples(self.samples), []
        self._pass_variance = self.offsets.weights[0] if self.offsets else 0.0
        self._settled, self.limits = None, None
        if depend_on_model(self.samples, self.transform):
            known = self.samples, self.transform, self.drift, self.likelihood, self.start
            self._settled = settle(*known, self.progress, self.options.leaves_shape)
            self._raw, self.limits = self._settled.scores, self._settled.limits
        usual = self._raw.values.var() / 4
        if self.passes is not None:
            further.append(Term(None, (self._same_pass,), 1.0, self._pass_variance or usual))
        if self.samples.barriers:
            # The barriers' factor gives each side a level of its own.
            further.append(Term(None, (), 1.0, usual))
        restrained = self.options.method != "reml"
        given = self._raw, self._columns, self.likelihood, restrained, further
        self.reml = Reml(*given, priors=restrained and self.options.leaves_shape)
        self._least_squares: dict[bool, LeastSquares] = {}
        self._validations: dict[VariogramModel, Validation] = {}

    @cached_property
    def scores(self) -> Samples:
        scores = self._settled.shown_scores if self._settled else self._raw
        if self.offsets is None:
            return scores
        return levelled(scores, self._columns, self.offsets.model, self._pass_variance)[0]

    def _same_pass(self, first: Places, second: Places) -> np.ndarray:
        return np.equal(*(np.take(self.passes, each.attributes[ROW]) for each in (first, second)))

    def varied(self, transform: Transform | None = None, trend: int | None = None) -> Trial:
        if transform:
            return replace(
                self, transform=self.options.bounded(transform), offsets=None, start=None
            )
        return replace(self, trend=self.trend if trend is None else trend)

    def fit(self, family: Family, start: Fit | None = None) -> Fit:
        model = start.model if start else None
        return self.reml.fit(family, model, tolerance=_TOLERANCE, progress=self.progress)

    @cached_property
    def experimental(self) -> ExperimentalVariogram:
        return residual_variograms(self.scores, self.drift, self.options, False, self.progress)[0]

    def least_squares(self, directional: bool = False) -> LeastSquares:
        if directional not in self._least_squares:
            variograms = (
                residual_variograms(self.scores, self.drift, self.options, True, self.progress)
                if directional
                else [self.experimental]
            )
            noise = mean_error_variance(self.scores)
            self._least_squares[directional] = LeastSquares(
                variograms, self.options.weighting, noise
            )
        return self._least_squares[directional]

    def model(self, variogram: VariogramModel) -> KrigingModel:
        return KrigingModel(
            variogram,
            self.transform,
            self.trend,
            self.options.covariates,
            even_errors=mean_error_variance(self.samples) > 0,
            pass_variance=self._pass_variance,
            censored=self.limits is not None,
            average=self.average,
        )

    def validate(self, variogram: VariogramModel) -> Validation:
        """Remembered, since each step of the automatic choice compares with the last one's best."""
        if variogram not in self._validations:
            model = self.model(variogram)
            kriger = Kriger(self.samples, model, choose_search(self.samples, model)[0])
            self._validations[variogram] = leave_one_out(kriger, self.progress, _MOST_LEFT_OUT)
        return self._validations[variogram]

    def evidence(self, fit: Fit) -> float:
        """The log-likelihood of the untransformed values, which compares across transforms."""
        used, freedom = self.likelihood.used, self.likelihood.terms - self.drift.size
        slopes = np.log(self.transform.slope(self.samples.values[used]))
        if self.limits is None:
            return fit.log_likelihood + freedom * float(slopes.mean())
        # A limit has a probability, which no change of scale alters.
        measured = ~np.isin(used, self.limits.rows)
        jacobian = slopes[measured].sum() - self.drift.size * slopes[measured].mean()
        return fit.log_likelihood + float(jacobian) + self.limits.log_likelihood(used)

    def trend_prior(self, fit: Fit) -> float:
        """The log prior density of the fitted trend, which makes its likelihood compare with none.

        Beforehand it varies as much over the survey's bounding box as the samples do. So one that
        swings wildly in an unsampled corner, which no validation would see, is improbable.
        """
        bulk, terms = self.samples.points[~self.samples.strays], slice(1, len(self.drift.terms))
        lattice = np.meshgrid(*np.linspace(bulk.min(axis=0), bulk.max(axis=0), 5).T)
        places = np.column_stack([axis.ravel() for axis in lattice])
        covariates = np.tile(self.drift.covariate_centre, (len(places), 1))
        columns = self.drift.columns(places, covariates)[:, terms]
        values, errors = self.reml.coefficients(fit.model)
        spread = np.atleast_2d(np.cov(columns.T)) * columns.shape[1] / self._raw.values.var()
        covariance = np.linalg.pinv(spread) + errors[terms, terms]
        squares = values[terms] @ np.linalg.solve(covariance, values[terms])
        return -float(squares + np.linalg.slogdet(2 * np.pi * covariance)[1]) / 2
