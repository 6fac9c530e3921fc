"""What the user asks of a fit."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...data.bounds import bounded
from ...data.samples import Samples
from ...data.transforms import NO_TRANSFORM, Transform
from ...inference.family import parse_fixed, parse_shapes
from ...inference.lags import Lags
from ...runtime import InputError, ModelError, tr

METHODS = ("least_squares", "reml")


@dataclass(frozen=True)
class FitOptions:
    """What is asked of a `fit_…` function. None, or an empty text, leaves a choice to the evidence.

    The scale and the mean:
    - `transform`: none, ln, log10, sqrt, arcsine, logit or normal_score. `offset` (default 0) is
      added to the values first, and `whole` is what they are shares of: 1, 100 or 1,000.
    - `minimum` and `maximum`: bounds that the field cannot pass, in its own units.
    - `trend`: the degree of a polynomial in x and y, from 0 to 2. `mean`: a known mean, in the
      units of the field, for simple kriging. `covariates` names the samples' covariate columns.

    The variogram, which is fitted unless one of the first two is given:
    - `model`: a model, or the path of a model file. `formula`: such as "nugget(1) + linear(2)".
      The scale and the mean apply to a bare variogram, and are checked against a whole model.
    - `shapes`: such as "spherical, spherical + spherical". `fixed`: such as "nugget=0, range=900".
      `anisotropic`: whether the range depends on direction.
    - `method`: least_squares or reml. Least squares has a `weighting` (cressie, the default; pairs
      or gstat) and an `estimator` (default matheron), in classes of width `lag` up to `max_lag`,
      or between `lag_edges`, all in the unit of the coordinates.

    The errors: with `level_passes` (default True), evident offsets between the passes of a logger
    are filtered out. `local_variance` lets the variances follow the held-out errors nearby.

    For the model file and the notes: `field` names the values, and `unit` that of the coordinates,
    which is `metres_per_unit` long. A model file's distances are converted to it.

    >>> from soilkrige.core import fit_kriging
    >>> samples = Samples([(0, 0), (10, 0), (0, 10), (10, 10)], [1, 2, 4, 8])
    >>> options = FitOptions(transform="ln", formula="exponential(1, 20)")
    >>> fit_kriging(samples, options).predict([(5, 5)]).score.round(2)
    array([1.04])
    """

    transform: str | None = None
    offset: float = 0.0
    whole: float | None = None
    trend: int | None = None
    anisotropic: bool | None = None
    shapes: str = ""
    fixed: str = ""
    method: str | None = None
    weighting: str = "cressie"
    estimator: str = "matheron"
    lag: float | None = None
    max_lag: float | None = None
    lag_edges: tuple[float, ...] = ()
    covariates: tuple[str, ...] = ()
    level_passes: bool = True
    local_variance: bool | None = None
    minimum: float | None = None
    maximum: float | None = None
    model: Any = None
    formula: str = ""
    mean: float | None = None
    field: str = ""
    unit: str | None = None
    metres_per_unit: float | None = None

    candidates: tuple[tuple[str, ...], ...] = dataclasses.field(
        init=False, repr=False, compare=False
    )
    held: Mapping[str, float] = dataclasses.field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "candidates", parse_shapes(self.shapes))
        object.__setattr__(self, "held", parse_fixed(self.fixed))
        if self.model is not None and self.formula:
            raise InputError(
                tr("Both a model file and a formula are given."), tr("Clear one of them.")
            )
        if self.method not in (None, *METHODS) or self.trend not in (None, 0, 1, 2):
            raise ModelError(
                tr("The fitting method or the trend is unknown."),
                tr("The method is least_squares or reml, and the trend 0, 1 or 2."),
            )
        if self.anisotropic is False and self.asked_anisotropy:
            raise ModelError(
                tr("An azimuth or a ratio is held fixed, but the anisotropy is set to none."),
                tr("Clear one of them."),
            )

    @classmethod
    def of(cls, model: Any) -> FitOptions:
        """From the `model` argument of a `fit_…` function: options, a model, a file or None."""
        return model if isinstance(model, cls) else cls(model=model)

    @property
    def given(self) -> bool:
        """Whether no variogram is to be fitted."""
        return self.model is not None or bool(self.formula)

    @property
    def file(self) -> str:
        """The path of the model file, if that is how the model is given."""
        return str(self.model) if isinstance(self.model, (str, Path)) else ""

    def converted(self, model: Any) -> Any:
        """A `model` of any kind, with its distances in `unit`."""
        return model if self.unit is None else model.in_unit(self.unit, self.metres_per_unit)

    def for_fitting(self) -> FitOptions:
        """A known mean rules out looking for a trend, and for a shape without a sill."""
        return self if self.mean is None else replace(bounded_only(self), trend=self.trend or 0)

    @property
    def by_least_squares(self) -> bool:
        """Asked for, or implied by a robust estimator, which REML has no use for."""
        return self.method == "least_squares" or (not self.method and self.estimator != "matheron")

    @property
    def leaves_shape(self) -> bool:
        """Whether nothing is asked of the variogram's shape and parameters."""
        return not (self.candidates or self.held)

    @property
    def holds_variance(self) -> bool:
        """A held variance, other than zero, has a meaning on one scale only."""
        return any(value and key.startswith(("nugget", "sill")) for key, value in self.held.items())

    @property
    def asked_anisotropy(self) -> bool | None:
        """`anisotropic`, which a held azimuth or ratio settles too."""
        return True if {"azimuth", "ratio"} & self.held.keys() else self.anisotropic

    def bounded(self, transform: Transform = NO_TRANSFORM) -> Transform:
        return bounded(transform, self.minimum, self.maximum)

    def lags(self, samples: Samples) -> Lags:
        return Lags(self.lag_edges) if self.lag_edges else Lags.of(samples, self.lag, self.max_lag)


def bounded_only(options: FitOptions) -> FitOptions:
    """Keep an automatic least-squares fit from choosing a shape without a sill."""
    if options.candidates or not options.by_least_squares:
        return options
    shapes = "exponential, spherical, matern, pentaspherical, circular, spherical + spherical"
    return replace(options, shapes=shapes)
