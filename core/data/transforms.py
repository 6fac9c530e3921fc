"""Transforms to a scale on which the values are nearly normal, and the unbiased way back."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy.special import expit, logit, ndtri

from ..runtime import InputError, figure, tr, translatable

NORMAL_NODES, NORMAL_WEIGHTS = np.polynomial.hermite_e.hermegauss(24)
NORMAL_WEIGHTS = NORMAL_WEIGHTS / NORMAL_WEIGHTS.sum()
_MOST_QUANTILES = 1000
# exp() of more than this would overflow once squared.
_LARGEST_EXPONENT = 300.0


@dataclass(frozen=True)
class Transform:
    """No transform, and the base of the others."""

    name: ClassVar[str] = "none"
    title: ClassVar[str] = translatable("none")

    def forward(self, values: np.ndarray) -> np.ndarray:
        return values

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return scores

    def inside(self, values: np.ndarray) -> np.ndarray:
        """Within any bounds, which a mean of values on them can pass by rounding."""
        return values

    def slope(self, values: np.ndarray) -> np.ndarray:
        """The derivative of `forward`."""
        return np.ones_like(values)

    def score_variances(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """The error variances of these values, carried to the model's scale."""
        return variances * self.slope(values) ** 2

    def without_error_bias(self, scores: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """Readings that are right on average are not so on a bent scale: a logarithm's are low."""
        seen = self.expectation(scores, 0.0).mean()
        # One shift for all, such that the scores without their errors keep the readings' mean.
        step = np.sqrt(variances.mean()) / 2
        slope = (self.inverse(scores + step) - self.inverse(scores - step)).mean()
        excess = self.expectation(scores, variances.mean()).mean() - seen
        shift = 2 * step * excess / slope if slope else 0.0
        return scores + shift * variances / (variances.mean() or 1.0)

    def expectation(self, mean: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
        """The mean of `inverse(Y)` for a normal Y."""
        return mean

    def spread(
        self, mean: np.ndarray, variance: np.ndarray, within: np.ndarray | float
    ) -> np.ndarray:
        """The variance of `expectation(Y, within)` for a normal Y.

        `within` is the variance of points about their block's mean: zero for point targets.
        """
        return variance

    def squared_error(
        self,
        estimate: np.ndarray,
        score: np.ndarray,
        variance: np.ndarray,
        multiplier: np.ndarray | float,
        within: np.ndarray | float,
    ) -> np.ndarray:
        """The expected squared error of the estimate that came from a kriged score."""
        centre = self.expectation(score, variance + within)
        return self.spread(score, variance, within) + (centre - estimate) ** 2

    def mean_score(self, mean: float, variance: float) -> float:
        """The mean on the model's scale of a field with this mean, given the variance there."""
        score = self.forward(np.array([mean]))
        for _ in range(100):
            reached = self.expectation(score, variance)
            score = score + 0.5 * (self.forward(np.array([mean])) - self.forward(reached))
        return float(score[0])

    def label(self, field: str) -> str:
        """The transformed variable's name, for an axis."""
        return field


@dataclass(frozen=True)
class Logarithm(Transform):
    """ln(z + offset)."""

    offset: float = 0.0
    name = "ln"
    title = translatable("natural logarithm")
    base_factor: ClassVar[float] = 1.0

    def forward(self, values: np.ndarray) -> np.ndarray:
        _require(
            values + self.offset > 0,
            values,
            tr("A logarithm cannot take zero or negative values"),
            tr("Give an offset that makes them positive, or choose another transform."),
        )
        return np.log(values + self.offset) / self.base_factor

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return np.exp(np.minimum(scores * self.base_factor, _LARGEST_EXPONENT)) - self.offset

    def slope(self, values: np.ndarray) -> np.ndarray:
        return 1 / ((values + self.offset) * self.base_factor)

    def expectation(self, mean: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
        return self.inverse(mean + self.base_factor * variance / 2)

    def spread(
        self, mean: np.ndarray, variance: np.ndarray, within: np.ndarray | float
    ) -> np.ndarray:
        level = self.expectation(mean, variance + within) + self.offset
        return level**2 * np.expm1(np.minimum(self.base_factor**2 * variance, 100))

    def squared_error(
        self,
        estimate: np.ndarray,
        score: np.ndarray,
        variance: np.ndarray,
        multiplier: np.ndarray | float,
        within: np.ndarray | float,
    ) -> np.ndarray:
        # The shift removes the inflation that comes of estimating the mean, which makes this
        # unbiased: ẑ²·[exp(σ² − 2ψ) + 1 − 2·exp(−ψ)]. Far from the data a full shift would
        # shrink the variance as the ignorance grows, so it is capped.
        shifted = score - 2 * self.base_factor * np.minimum(multiplier, variance / 4)
        return super().squared_error(estimate, shifted, variance, multiplier, within)

    def label(self, field: str) -> str:
        return f"{self.name}({_shifted(field, self.offset)})"


@dataclass(frozen=True)
class CommonLogarithm(Logarithm):
    """log10(z + offset)."""

    name = "log10"
    title = translatable("common logarithm")
    base_factor = float(np.log(10))


@dataclass(frozen=True)
class SquareRoot(Transform):
    """√(z + offset)."""

    offset: float = 0.0
    name = "sqrt"
    title = translatable("square root")

    def forward(self, values: np.ndarray) -> np.ndarray:
        _require(
            values + self.offset >= 0,
            values,
            tr("A square root cannot take negative values"),
            tr("Give an offset that makes them positive, or choose another transform."),
        )
        return np.sqrt(values + self.offset)

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return np.maximum(scores, 0) ** 2 - self.offset

    def slope(self, values: np.ndarray) -> np.ndarray:
        roots = self.forward(values)
        return 0.5 / np.maximum(roots, 0.05 * (roots.mean() or 1.0))

    def expectation(self, mean: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
        return np.maximum(mean**2 + variance, 0) - self.offset

    def spread(
        self, mean: np.ndarray, variance: np.ndarray, within: np.ndarray | float
    ) -> np.ndarray:
        return 4 * mean**2 * variance + 2 * variance**2

    def label(self, field: str) -> str:
        return f"√({_shifted(field, self.offset)})"


@dataclass(frozen=True)
class _Integrated(Transform):
    """A transform whose moments come from Gauss–Hermite quadrature."""

    def expectation(self, mean: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
        deviation = np.sqrt(np.maximum(variance, 0))
        if not np.any(deviation):
            return self.inverse(mean)
        return sum(
            weight * self.inverse(mean + node * deviation)
            for node, weight in zip(NORMAL_NODES, NORMAL_WEIGHTS)
        )

    def spread(
        self, mean: np.ndarray, variance: np.ndarray, within: np.ndarray | float
    ) -> np.ndarray:
        deviation = np.sqrt(variance)
        centre = self.expectation(mean, variance + within)
        return sum(
            weight * (self.expectation(mean + node * deviation, within) - centre) ** 2
            for node, weight in zip(NORMAL_NODES, NORMAL_WEIGHTS)
        )


@dataclass(frozen=True)
class Arcsine(_Integrated):
    """arcsin √(z / whole), for shares of a whole such as 1, 100 % or 1,000 g/kg."""

    whole: float = 1.0
    name = "arcsine"
    title = translatable("arcsine")

    def forward(self, values: np.ndarray) -> np.ndarray:
        _require(
            (values >= 0) & (values <= self.whole),
            values,
            tr("The arcsine takes shares from 0 to {whole}").format(whole=figure(self.whole)),
            tr("Give the right whole, or choose another transform."),
        )
        return np.arcsin(np.sqrt(values / self.whole))

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return self.whole * np.sin(np.clip(scores, 0, np.pi / 2)) ** 2

    def slope(self, values: np.ndarray) -> np.ndarray:
        shares = np.clip(values / self.whole, 0.001, 0.999)
        return 0.5 / (self.whole * np.sqrt(shares * (1 - shares)))

    def label(self, field: str) -> str:
        return f"arcsin √({field} / {figure(self.whole)})"


@dataclass(frozen=True)
class Logit(_Integrated):
    """ln(z / (whole − z))."""

    whole: float = 1.0
    name = "logit"
    title = translatable("logit")

    def forward(self, values: np.ndarray) -> np.ndarray:
        _require(
            (values > 0) & (values < self.whole),
            values,
            tr("The logit takes shares strictly between 0 and {whole}").format(
                whole=figure(self.whole)
            ),
            tr("Give the right whole, or choose the arcsine, which takes both ends."),
        )
        return logit(values / self.whole)

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return self.whole * expit(scores)

    def slope(self, values: np.ndarray) -> np.ndarray:
        return self.whole / (values * (self.whole - values))

    def label(self, field: str) -> str:
        return f"logit({field} / {figure(self.whole)})"


@dataclass(frozen=True)
class NormalScore(_Integrated):
    """The normal deviate of each value's rank. Ties share their mean rank.

    Back-transformed values stay within the range of the table.
    """

    values: tuple[float, ...]
    scores: tuple[float, ...]
    name = "normal_score"
    title = translatable("normal score")

    @classmethod
    def of(cls, values: np.ndarray) -> NormalScore:
        distinct, counts = np.unique(values, return_counts=True)
        scores = ndtri((np.cumsum(counts) - counts / 2) / len(values))
        if len(distinct) > _MOST_QUANTILES:
            wanted = np.linspace(scores[0], scores[-1], _MOST_QUANTILES)
            kept = np.unique(np.searchsorted(scores, wanted).clip(max=len(scores) - 1))
            distinct, scores = distinct[kept], scores[kept]
        return cls(tuple(distinct.tolist()), tuple(scores.tolist()))

    @cached_property
    def _table(self) -> tuple[np.ndarray, np.ndarray]:
        return np.array(self.values), np.array(self.scores)

    def forward(self, values: np.ndarray) -> np.ndarray:
        return np.interp(values, *self._table)

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return np.interp(scores, *self._table[::-1])

    def slope(self, values: np.ndarray) -> np.ndarray:
        # Over half a standard deviation: the table's own steps are noise.
        scores = self.forward(values)
        return 0.5 / np.maximum(self.inverse(scores + 0.25) - self.inverse(scores - 0.25), 1e-300)

    def score_variances(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        # Beside a tie the slope is steep over a far shorter stretch than an error spans. Where it
        # gives more than the scores' whole variance, the mean slope over that span takes over.
        span = np.sqrt(variances) * [[-1], [1]] + values
        low, high = span.clip(self.values[0], self.values[-1])
        across = (self.forward(high) - self.forward(low)) / np.where(high > low, high - low, 1)
        local = super().score_variances(values, variances)
        return np.minimum(local, np.maximum(variances * across**2, 1))

    def label(self, field: str) -> str:
        return tr("normal score of {field}").format(field=field)


NO_TRANSFORM = Transform()
TRANSFORMS: dict[str, type[Transform]] = {
    kind.name: kind
    for kind in (Transform, Logarithm, CommonLogarithm, SquareRoot, Arcsine, Logit, NormalScore)
}


def make_transform(
    name: str, values: np.ndarray, offset: float = 0.0, whole: float | None = None
) -> Transform:
    """A transform for a `KrigingModel`, with `forward` to the model's scale and `inverse` back.

    name: "none"; "ln", "log10" or "sqrt" of z + offset; "arcsine", arcsin √(z / whole); "logit",
        ln(z / (whole − z)); or "normal_score", the normal deviate of each value's rank.
    values: the samples' values, in the field's unit. They give the normal scores, and the whole.
    offset: in the field's unit, for logarithms and roots; 0 by default.
    whole: what the values are shares of, for arcsine and logit. By default the first of 1, 100,
        1,000, … that holds them all.

    >>> zinc = np.array([90.0, 990.0])
    >>> make_transform("log10", zinc, offset=10).forward(zinc)
    array([2., 3.])
    """
    if name not in TRANSFORMS:
        raise InputError(
            tr("'{name}' is not a transform.").format(name=name),
            tr("Choose from: {choices}.").format(choices=", ".join(TRANSFORMS)),
        )
    kind = TRANSFORMS[name]
    if issubclass(kind, (Logarithm, SquareRoot)):
        return kind(offset)
    if issubclass(kind, (Arcsine, Logit)):
        largest = float(np.max(values))
        if whole is None:
            whole = 1.0 if largest <= 1 else max(100.0, 10 ** float(np.ceil(np.log10(largest))))
        return kind(whole)
    return NormalScore.of(values) if kind is NormalScore else NO_TRANSFORM


def _shifted(field: str, offset: float) -> str:
    return f"{field} {'+' if offset > 0 else '−'} {figure(abs(offset))}" if offset else field


def _require(allowed: np.ndarray, values: np.ndarray, rule: str, remedy: str) -> None:
    if not np.all(allowed):
        refused = np.atleast_1d(values)[~np.atleast_1d(allowed)]
        raise InputError(
            tr("{rule}, and {count} values break that, such as {value}.").format(
                rule=rule, count=len(refused), value=figure(refused[0])
            ),
            remedy,
        )
