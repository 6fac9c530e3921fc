"""The automatic mode against the usual automatic recipe, on held-out points.

The recipe is gstat's least-squares fit, the best of spherical, exponential, Gaussian and Matérn,
with ordinary kriging. Both sides fit anew to each training set.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from cases import Case, real_surveys, simulated_fields
from harness import outcome, print_table, run_r
from soilkrige.core import Kriger, Samples, choose_search, fit_model

RECIPE = """
rows <- read.csv("splits.csv")
for (part in split(rows, rows$split)) {
  coordinates(part) <- ~x + y
  learn <- part[part$held == 0, ]; held <- part[part$held == 1, ]
  lags <- variogram(z ~ 1, learn)
  # One shape at a time, so that a shape that fails does not take the others with it.
  fits <- lapply(c("Sph", "Exp", "Gau", "Mat"), function(shape) try(silent = TRUE, {
    capture.output(fit <- suppressWarnings(fit.variogram(lags, vgm(shape), fit.kappa = TRUE)))
    stopifnot(fit$range >= 0)
    fit
  }))
  fits <- Filter(is.data.frame, fits)
  estimates <- tryCatch({
    model <- fits[[which.min(sapply(fits, attr, "SSErr"))]]
    suppressWarnings(krige(z ~ 1, learn, held, model, debug.level = 0)$var1.pred)
  }, error = function(problem) rep(NA, length(held)))
  cat(ifelse(is.na(estimates), "nan", estimates), "\\n")
}
"""


def recipe_estimates(splits: list[tuple[Samples, Samples]], folder: Path) -> np.ndarray:
    rows = [
        np.column_stack([each.points, each.values, np.tile((number, held), (len(each), 1))])
        for number, split in enumerate(splits)
        for held, each in enumerate(split)
    ]
    header = "x,y,z,split,held"
    np.savetxt(folder / "splits.csv", np.vstack(rows), "%.17g", ",", header=header, comments="")
    return np.array(run_r(RECIPE, folder))


def our_results(splits: list[tuple[Samples, Samples]]) -> np.ndarray:
    """Rows of observed values, estimates, and lower and upper 90 % limits."""
    parts = []
    for learn, held in splits:
        model = fit_model(learn).model
        prediction = Kriger(learn, model, choose_search(learn, model)[0]).predict(held.points)
        parts.append([held.values, prediction.estimate, *prediction.limits(90)])
    return np.hstack(parts)


def compare(case: Case, folder: Path) -> tuple[str, int, float, float, float, float]:
    observed, estimate, lower, upper = our_results(case[1])
    recipe = recipe_estimates(case[1], folder)
    # Where the recipe fails outright, neither side is scored.
    scored = np.isfinite(recipe)
    ours, theirs = (
        float(np.sqrt(np.mean((observed - each)[scored] ** 2))) for each in (estimate, recipe)
    )
    coverage = 100 * float(np.mean((lower <= observed) & (observed <= upper)))
    return case[0], len(observed), ours, theirs, ours / theirs, coverage


def measure(folder: Path) -> None:
    groups = {
        "Real surveys": [compare(case, folder) for case in real_surveys(folder)],
        "Simulated fields": [compare(case, folder) for case in simulated_fields()],
    }
    groups["All"] = [row for rows in groups.values() for row in rows]
    print_table(
        ["Case", "Points", "RMSE", "Recipe's RMSE", "Ratio", "90 % coverage"], groups["All"]
    )
    summary = []
    for title, rows in groups.items():
        counts, ratios, coverages = (np.array([row[place] for row in rows]) for place in (1, 4, 5))
        mean, coverage = np.exp(np.log(ratios).mean()), np.average(coverages, weights=counts)
        summary.append(
            (
                f"{title} ({len(rows)})",
                f"{mean:.3f}: {outcome(mean <= 0.98)}",
                f"{np.median(ratios):.3f}",
                f"{ratios.max():.3f}: {outcome(ratios.max() < 1.05)}",
                f"{coverage:.1f}: {outcome(86 <= coverage <= 94)}",
            )
        )
    header = [
        "Cases",
        "Geometric mean ratio (≤ 0.98)",
        "Median",
        "Worst (< 1.05)",
        "Coverage (86 to 94)",
    ]
    print_table(header, summary)
