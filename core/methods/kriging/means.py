"""The mean of a transformed field over a block or polygon, in the units of the field.

The mean of back-transformed points is no back-transform of their mean score. So the area is kriged
at nodes, each node's value is expanded in Hermite polynomials of its error, and the terms are
summed with the correlation that gives the area's own kriging variance.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_matrix

from ...data.anamorphosis import hermite
from ...data.transforms import NORMAL_NODES, NORMAL_WEIGHTS
from ...model.prediction import DEVIATES, Prediction

_ORDERS = np.arange(1, 6)
_MEDIAN = 2 + len(DEVIATES) // 2
_PROJECTION = hermite(NORMAL_NODES, len(_ORDERS))[1:] * NORMAL_WEIGHTS


def with_mean_of(
    area: Prediction, nodes: Prediction, offsets: np.ndarray, weights: np.ndarray, nugget: float
) -> Prediction:
    """`area`, with the distribution of the mean of its `nodes`, which run area by area."""
    shape, transform = (len(area.score), len(weights)), area.transform
    shares = weights * np.isfinite(nodes.score).reshape(shape)
    shares /= shares.sum(axis=1, keepdims=True).clip(1e-300)

    def by_area(values: np.ndarray) -> np.ndarray:
        return np.nan_to_num(values).reshape(shape)

    # The area's own score is exact, where the nodes only sample it.
    score = by_area(nodes.score)
    score += (np.nan_to_num(area.score) - (shares * score).sum(axis=1))[:, None]
    values = replace(nodes, score=score.ravel(), expected=None).estimate
    if nodes.expected is not None:
        values = transform.inside(values + nodes.expected - replace(nodes, expected=None).estimate)
    estimate = (shares * by_area(values)).sum(axis=1)
    variance = by_area(nodes.score_variance)
    # The nugget averages out, but for the rounding of the nodes.
    lasting = np.maximum(
        variance - nugget * by_area(nodes.widening + 0 * nodes.score),
        np.minimum(variance, area.score_variance[:, None]),
    )
    lasting, terms = np.nan_to_num(lasting), np.zeros((len(_ORDERS), *shape))
    for deviate, projection in zip(NORMAL_NODES, _PROJECTION.T):
        terms += projection[:, None, None] * transform.inverse(score + deviate * np.sqrt(variance))
    terms *= shares * (lasting / variance.clip(1e-300)) ** (_ORDERS[:, None, None] / 2)
    spread = _variance_of_sum(terms, shares * np.sqrt(lasting), area.score_variance, offsets)

    # The limits are those of nodes that share one error, of the size that gives this variance.
    common = _common_share(terms.sum(axis=2) ** 2, spread)[:, None] * lasting
    quantiles = [
        (shares * transform.expectation(score + each * np.sqrt(common), variance - common)).sum(1)
        for each in DEVIATES[::-1]
    ]
    quantiles = np.minimum.accumulate(quantiles, axis=0)[::-1]
    summary = np.column_stack([estimate, spread, *quantiles])
    summary[np.isnan(area.score) | ~shares.any(axis=1)] = np.nan
    return replace(area, summary=summary)


def with_errors_of(found: Prediction, rival: Prediction) -> Prediction:
    """The estimates of `found`, with errors that hold if either it or `rival` is right.

    A skewed variable's mean rises with the variance of its points. So a model that differs in
    that variance differs in an area's mean too, by an amount that no size of area averages away.
    """
    ours, theirs = found.summarised(), rival.summarised()
    variance = theirs[:, 1] + (theirs[:, 0] - ours[:, 0]) ** 2
    lower = np.minimum(ours, theirs)[:, 2:_MEDIAN]
    upper = np.maximum(ours, theirs)[:, _MEDIAN + 1 :]
    summary = np.column_stack([ours[:, 0], variance, lower, ours[:, _MEDIAN], upper])
    return replace(rival, summary=summary)


def holding_estimates(summary: np.ndarray) -> np.ndarray:
    """With intervals that reach their estimate, which a long tail can pull out of a narrow one."""
    lower, upper, estimate = summary[:, 2:_MEDIAN], summary[:, _MEDIAN + 1 :], summary[:, :1]
    return np.c_[
        summary[:, :2],
        np.minimum(lower, estimate),
        summary[:, _MEDIAN],
        np.maximum(upper, estimate),
    ]


def _variance_of_sum(
    terms: np.ndarray, deviations: np.ndarray, variance: np.ndarray, offsets: np.ndarray
) -> np.ndarray:
    """Of Σ termₖ·Hₖ(error) over orders and nodes, where Σ deviation·error has `variance`.

    Errors are taken as shared within the squares of a quadtree, at the level that gives that
    variance. The k-th power of their correlation fades k times as fast.
    """
    levels = _quadtree(offsets)

    def by_level(sizes: np.ndarray) -> np.ndarray:
        sums = np.array([((level @ sizes.T) ** 2).sum(axis=0) for level in levels])
        return np.log(sums.clip(1e-300))

    plain = by_level(deviations)
    correlation = (np.nan_to_num(variance) / np.exp(plain[0])).clip(1e-12, 1)
    areas, total = np.arange(len(variance)), np.zeros(len(variance))
    for order, sizes in zip(_ORDERS, terms):
        power = correlation**order
        wanted = plain[0] + np.log(power + (correlation - power) * (1 - correlation) / order**2)
        above = ((plain >= wanted).sum(axis=0) - 1).clip(0, len(levels) - 2)
        high, low = plain[above, areas], plain[above + 1, areas]
        step = ((high - wanted) / (high - low).clip(1e-12)).clip(0, 1)
        gains = by_level(sizes) - plain
        total += np.exp(wanted + (1 - step) * gains[above, areas] + step * gains[above + 1, areas])
    return total


def _quadtree(offsets: np.ndarray) -> list[csr_matrix]:
    """For ever smaller squares, the matrix that sums the nodes in each."""
    scaled = (offsets - offsets.min(axis=0)) / (np.ptp(offsets, axis=0).max() * 1.000001 or 1.0)
    levels, nodes = [], np.arange(len(offsets))
    for level in range(int(np.log2(len(offsets)) / 2) + 2):
        squares = np.unique((scaled * 2**level).astype(int) @ (1, 2**level), return_inverse=True)[1]
        levels.append(csr_matrix((np.ones(len(nodes)), (squares, nodes))))
    return levels


def _common_share(squares: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """The r from 0 to 1 for which Σ squareₖ·rᵏ is the variance, by Newton's method from above."""
    share, orders = np.ones(len(variance)), _ORDERS[:, None]
    for _ in range(12):
        slope = (orders * squares * share ** (orders - 1)).sum(axis=0).clip(1e-300)
        share = (share - ((squares * share**orders).sum(axis=0) - variance) / slope).clip(0, 1)
    return share
