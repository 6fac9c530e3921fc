"""Profiles and texture, on held-out real profiles and on simulated truth.

The model was designed on Cook farm and on the lands of `support.profiles`; Edgeroi and Berne played
no part. SOILKRIGE_REPLICATES sets the number of simulated surveys in a row.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import outcome, print_table, time_and_memory, write_survey
from soilkrige.core import (
    Horizons,
    Samples,
    fit_depth,
    fit_depth_texture,
    fit_kriging,
    fit_texture,
    harmonise,
)
from soilkrige.core.assessment.cross_validation import validate_against
from soilkrige.core.methods.depth.intervals import STANDARD_EDGES, interval_name, intervals_between
from soilkrige.core.methods.depth.reading import read_depths
from soilkrige.core.methods.depth.validation import validate_against_profiles
from soilkrige.core.methods.texture.closure import closed
from soilkrige.core.model.prediction import Prediction
from soilkrige.core.parsing.depths import read_intervals
from soilkrige.core.parsing.table import Sheet
from support import profile_knowledge, textures
from support.data import survey_path, table
from support.profiles import KINDS, WITH_WHOLE, Land, calibrate, layer_by_layer, whole_intervals

# Apart from the seeds that the tests and the development used.
FIRST_SEED = 30_000
FOLDS = 5
# In a thinned survey, three profiles in four end with the horizon whose middle is above this depth.
SHALLOW = 55
# A layer with fewer held-out values has no figures of its own.
FEWEST = 50


def folds_of(points: np.ndarray) -> np.ndarray:
    places, own = np.unique(points, axis=0, return_inverse=True)
    return np.random.default_rng(0).permutation(len(places))[own.ravel()]


def read_profiles(name: str) -> dict[str, np.ndarray]:
    columns = table(survey_path(name))
    sheet = Sheet(columns, np.arange(len(columns["top"])))
    depths = read_depths(read_intervals(sheet, "top", "bottom"), columns["profile"])
    columns |= {"top": depths.top, "bottom": depths.bottom}
    if "lon" in columns:
        columns["x"] = 111_320 * columns["lon"] * np.cos(np.radians(columns["lat"].mean()))
        columns["y"] = 110_850 * columns["lat"]
    columns["points"] = np.column_stack([columns["x"], columns["y"]])
    return {key: column[np.isfinite(depths.top)] for key, column in columns.items()}


def horizons_of(columns: dict[str, np.ndarray], values: np.ndarray) -> Horizons:
    known = np.isfinite(values)
    return Horizons(*(columns[key][known] for key in ("points", "top", "bottom")), values[known])


def real_profiles() -> Iterator[tuple[str, Horizons, np.ndarray]]:
    for title, name, fields in (
        ("Cook farm", "cook_farm_horizons.csv", ("bulk_density", "pH")),
        ("Edgeroi", "edgeroi_horizons.csv", ("clay", "pH", "carbon")),
    ):
        columns = read_profiles(name)
        for field in fields:
            horizons = horizons_of(columns, columns[field])
            intervals = intervals_between((*STANDARD_EDGES, 300, 400), horizons.deepest)[0]
            yield f"{title} {field}", horizons, intervals
    berne = table(survey_path("berne_points.csv"))
    intervals = np.array([(0, 10), (10, 30), (30, 50), (50, 100)], dtype=float)
    values = np.column_stack([berne[f"ph.{top:g}.{bottom:g}"] for top, bottom in intervals])
    top, bottom = np.tile(intervals, (len(values), 1)).T
    points = np.column_stack([berne["x"], berne["y"]]).repeat(len(intervals), axis=0)
    columns = {"points": points, "top": top, "bottom": bottom}
    yield "Berne pH", horizons_of(columns, values.ravel()), intervals


def compared(found: list[Prediction], theirs: np.ndarray, truth: np.ndarray) -> np.ndarray:
    """Rows of our squared error, theirs, and whether our limits hold the truth."""
    ours, lower, upper = np.vstack([np.c_[(e.estimate, *e.limits())] for e in found]).T
    covered = (lower <= truth) & (truth <= upper)
    return np.column_stack([(ours - truth) ** 2, (theirs - truth) ** 2, covered])


def hold_out(horizons: Horizons, intervals: np.ndarray, thinned: bool) -> Iterator[list[str]]:
    """Both ways are fitted anew in each fold, and held against two truths.

    A held-out profile's spline shares the rival's assumptions. Its horizons were measured; the
    rival predicts those by a spline through its layers, and each counts where its middle lies.
    """
    order, count, reached = folds_of(horizons.points), len(intervals), []
    tables: dict[str, list[np.ndarray]] = {"horizons": [], "splines": []}
    for fold in range(FOLDS):
        kept = order % FOLDS != fold
        if thinned:
            kept &= (order // FOLDS % 4 == fold % 4) | (horizons.intervals.mean(axis=1) < SHALLOW)
        known, held = horizons.take(kept), horizons.take(order % FOLDS == fold).ordered
        reached.append(known.reaching(intervals) / len(known.sites))
        points, truth = whole_intervals(held, intervals)
        kriger, rival = fit_depth(known), layer_by_layer(known, intervals, points)
        rows = compared(kriger.predict(points, intervals), rival.ravel("F"), truth.ravel("F"))
        tables["splines"].append(np.c_[rows, np.arange(count).repeat(len(points))])
        for profile, (point, layers) in enumerate(zip(points[:, None], rival)):
            own = (held.profiles == profile) & (held.bottom <= intervals.max())
            if own.any():
                spans, curve = (
                    held.intervals[own],
                    Horizons(point[[0] * count], *intervals.T, layers),
                )
                theirs = harmonise(curve, spans, 0).values[0]
                rows = compared(kriger.predict(point, spans), theirs, held.values[own])
                within = np.searchsorted(intervals[:, 1], spans.mean(axis=1))
                tables["horizons"].append(np.c_[rows, within])
    for name, parts in tables.items():
        yield [name, *judged(np.vstack(parts), np.mean(reached, axis=0) < 1 / 3)]


def judged(rows: np.ndarray, sparse: np.ndarray) -> list[str]:
    """Of the rows of `compared`, each followed by its layer."""
    rows = rows[np.isfinite(rows[:, 0])]
    sums = np.array([rows[rows[:, 3] == layer, :3].sum(axis=0) for layer in range(len(sparse))])
    counts = np.bincount(rows[:, 3].astype(int), None, len(sparse))
    shown = counts >= FEWEST
    ratios, coverage = (
        np.sqrt(sums[shown, 0] / sums[shown, 1]),
        100 * sums[shown, 2] / counts[shown],
    )

    def ratio(layers: np.ndarray, most: float) -> str:
        if not layers.any():
            return "none"
        found = np.sqrt(sums[layers, 0].sum() / sums[layers, 1].sum())
        return f"{found:.3f}: {outcome(found <= most)}"

    honest = outcome(bool((np.abs(coverage - 90) <= 5).all()))
    return [
        ratio(counts > 0, 1),
        ratio(sparse, 0.95),
        " ".join(f"{each:.2f}" for each in ratios),
        " ".join(f"{each:.1f}" for each in coverage) + f": {honest}",
    ]


def held_out_profiles() -> Iterator[list[object]]:
    for name, horizons, intervals in real_profiles():
        yield from ([name, *row] for row in hold_out(horizons, intervals, False))
        yield from ([f"{name}, thinned", *row] for row in hold_out(horizons, intervals[:6], True))


def simulated_profiles(seeds: range) -> Iterator[list[object]]:
    for kind in KINDS:
        for support, (bias, coverage) in calibrate(kind, seeds).items():
            met = (np.abs(bias) < 5).all() and (np.abs(coverage - 90) <= 5).all()
            cells = (f"{each:+.1f}, {share:.0f}" for each, share in zip(bias, coverage))
            yield [kind, support, *cells, outcome(bool(met))]


def with_knowledge(seeds: range) -> Iterator[list[object]]:
    for case in profile_knowledge.CASES:
        ratio, bias, coverage = profile_knowledge.outcomes(*case, seeds)
        met = ratio <= 1.02 and (np.abs(bias) < 5).all() and (np.abs(coverage - 90) <= 5).all()
        cells = (f"{each:+.1f}, {share:.0f}" for each, share in zip(bias, coverage))
        yield [*case, f"{ratio:.3f}", *cells, outcome(bool(met))]


def texture_row(name: str, squares: np.ndarray, alone: np.ndarray, *shares: object) -> list[object]:
    ratios = np.sqrt(squares / alone)
    texts = (" ".join(f"{100 * each:.0f}" for each in np.atleast_1d(own)) for own in shares)
    met = outcome(ratios.max() <= 1.02)
    return [name, " ".join(f"{each:.3f}" for each in ratios) + f": {met}", *texts]


def held_out_texture(name: str, columns: dict[str, np.ndarray], depth: bool) -> list[object]:
    """With depths, each fraction alone is kriged in depth too, and the horizons are the truth."""
    fractions = closed(*(columns[each] for each in ("sand", "silt", "clay")))[0]
    usable = np.isfinite(fractions[:, 0])
    fractions, keys = fractions[usable], ("points", "top", "bottom") if depth else ("points",)
    places, rows = [columns[key][usable] for key in keys], []
    kind, together, alone, validate = (
        (Horizons, fit_depth_texture, fit_depth, validate_against_profiles)
        if depth
        else (Samples, fit_texture, fit_kriging, validate_against)
    )
    for held in np.arange(FOLDS)[:, None] == folds_of(places[0]) % FOLDS:
        known, others = ([each[own] for each in places] for own in (~held, held))
        kriger = together(*known, *fractions[~held].T)
        check = kriger.assess(independent=(kind(*others, fractions[held, 0]), fractions[held]))
        rivals = [
            validate(alone(kind(*known, each[~held])), kind(*others, each[held]))
            for each in fractions.T
        ]
        ours = check.fractions
        rows.append(
            [
                [each.mse for each in ours],
                [each.mse for each in rivals],
                [each.coverage(90) for each in ours],
                check.prediction.probability.mean(),
                check.hits.mean(),
            ]
        )
    return texture_row(name, *(np.mean(each, axis=0) for each in zip(*rows)))


def real_textures() -> Iterator[list[object]]:
    maria = table(survey_path("santa_maria_points.csv"))
    columns = {"sand": maria["SAND"], "clay": maria["CLAY"], "silt": np.nan * maria["CLAY"]}
    columns["points"] = np.column_stack([maria["x"], maria["y"]])
    yield held_out_texture("Santa Maria", columns, False)
    edgeroi = read_profiles("edgeroi_horizons.csv")
    topsoil = {key: each[edgeroi["top"] == 0] for key, each in edgeroi.items()}
    yield held_out_texture("Edgeroi topsoil", topsoil, False)
    yield held_out_texture("Edgeroi in depth", edgeroi, True)


def simulated_textures(seeds: range) -> Iterator[list[object]]:
    results = [[textures.scores(land, seed) for land in textures.LANDS] for seed in seeds]
    for land, own in zip(textures.LANDS, zip(*results)):
        found = textures.averaged(own)
        names = ("squares", "alone", "points", "stated", "right", "parcels")
        yield texture_row(land, *(found[name] for name in names))


def speed(folder: Path) -> Iterator[list[object]]:
    horizons = Land("carbon", FIRST_SEED, 5000.0).survey(2000)
    columns = {"top": horizons.top, "bottom": horizons.bottom, "z": horizons.values}
    profiles = write_survey(folder, "profiles", horizons.points, **columns)
    first = horizons.take(horizons.top == 0)
    topsoil = write_survey(folder, "topsoil", first.points, z=first.values)
    common = {"FIELD": "z", "EXTENT": "0,5000,0,5000", "CELL_SIZE": 5}
    common |= {name: folder / f"{name}.tif" for name in ("ESTIMATE", "VARIANCE")}
    flat, _ = time_and_memory("krige", INPUT=topsoil, **common)
    deep, peak = time_and_memory(
        "krigedepth", INPUT=profiles, TOP_FIELD="top", BOTTOM_FIELD="bottom", **common
    )
    ratio = f"{deep / flat:.1f}: {outcome(deep < 6 * flat)}"
    yield [deep, flat, ratio, f"{peak:.0f}: {outcome(peak < 1000)}"]


def measure(folder: Path) -> None:
    seeds = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("SOILKRIGE_REPLICATES", "30")))
    texture = ["Texture", "RMSE over each fraction alone: sand, silt, clay", "Covered (%)"]
    texture += ["Class stated (%)", "Class right (%)"]
    if os.environ.get("SOILKRIGE_SURVEYS"):
        print("\nRMSE over that of splines and kriging layer by layer, on held-out profiles.")
        header = ["Survey", "Truth", "All layers", "Sparse layers", "Each layer", "Covered (%)"]
        print_table(header, held_out_profiles())
        print_table(texture, real_textures())
    print(f"\nBias and coverage of 90 % limits in %, of {len(seeds)} surveys a row.")
    names = [interval_name(*each) for each in WITH_WHOLE]
    print_table(["Land", "Support", *names, "Target"], simulated_profiles(seeds))
    header = ["Method", "Knowledge", "RMSE over a map without it", "Points", "Blocks", "Target"]
    print_table(header, with_knowledge(seeds))
    print_table([*texture, "Parcels covered (%)"], simulated_textures(seeds))
    print("\n2,000 profiles, six intervals and 10⁶ cells, against one flat automatic map.")
    print_table(["Seconds", "Flat (s)", "Ratio", "Peak memory (MB)"], speed(folder))
