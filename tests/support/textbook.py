"""Kriging as the textbook has it: one bordered system of semivariances for each target."""

import numpy as np


def plain_kriging(samples, model, targets, choose=None, drift=None):
    """Estimates, variances and multipliers. `choose(target)` gives the neighbours' positions."""
    drift = drift or (lambda points: np.ones((len(points), 1)))
    results = []
    for target in targets:
        chosen = np.arange(len(samples)) if choose is None else np.asarray(choose(target), int)
        if not len(chosen):
            results.append((np.nan, np.nan, np.nan))
            continue
        points, columns = samples.points[chosen], drift(samples.points[chosen])
        lags = points[:, None] - points
        matrix = model.semivariance(lags[..., 0], lags[..., 1])
        if samples.errors is not None:
            matrix -= np.diag(samples.errors[chosen])
        terms = columns.shape[1]
        bordered = np.block([[matrix, columns], [columns.T, np.zeros((terms, terms))]])
        side = np.r_[model.semivariance(*(points - target).T), drift(target[None])[0]]
        solved = np.linalg.solve(bordered, side)
        weights = solved[: len(chosen)]
        results.append(
            (weights @ samples.values[chosen], solved @ side, solved[-terms:] @ side[-terms:])
        )
    return np.array(results).T


def nearest(samples, count=None, radius=np.inf):
    def choose(target):
        distances = np.hypot(*(samples.points - target).T)
        order = np.argsort(distances)[:count]
        return order[distances[order] <= radius]

    return choose
