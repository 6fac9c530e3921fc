"""Every real variable at hand, in a half to work on and a half that no choice is tuned on."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import run_r
from soilkrige.core import Samples
from soilkrige.core.data.samples import merge_coincident
from support.data import table

EXPORT = """
data(coalash); data(oxford); data(sic97); data(sic2004); data(walker); data(jura); data(fulmar)
save <- function(table, name) write.csv(as.data.frame(table), name, row.names = FALSE, na = "")
save(coalash, "coalash.csv"); save(oxford, "oxford.csv"); save(sic_full, "sic97.csv")
save(rbind(sic.val, sic.test), "sic2004.csv"); save(walker, "walker.csv")
save(rbind(prediction.dat, validation.dat), "jura.csv")
save(subset(fulmar, year == 1999), "fulmar.csv")
"""
# Title, file, coordinates and fields. A file without a folder is R's, or one of the shared surveys.
WORKING = (
    ("Meuse", "./meuse.csv", "x y", "cadmium copper lead zinc om elev"),
    ("Broom's Barn", "brooms_barn.csv", "x y", "K P pH"),
    ("Santa Maria", "santa_maria_points.csv", "x y", "SAND CLAY CALC MAGN EXAC POTA ORCA ECEC"),
    ("Cook farm", "cook_farm_horizons.csv", "x y", "bulk_density pH"),
    ("Amhara", "amhara_points.csv", "x y", "SOM"),
    ("Missouri", "missouri_dioxin.csv", "x y", "TCDD"),
    ("Walker Lake", "walker.csv", "X Y", "V U"),
    ("Coal ash", "coalash.csv", "x y", "coalash"),
    ("Swiss rain", "sic97.csv", "X Y", "rainfall"),
    ("Fulmars", "fulmar.csv", "x y", "fulmar"),
)
UNTOUCHED = (
    ("Jura", "jura.csv", "Xloc Yloc", "Cd Co Cr Cu Ni Pb Zn"),
    (
        "Oxford",
        "oxford.csv",
        "XCOORD YCOORD",
        "ELEV DEPTHCM DEP2LIME PCLAY1 PCLAY2 MG1 OM1 CEC1 PH1 PHOS1 POT1",
    ),
    ("Edgeroi", "edgeroi_horizons.csv", "lon lat", "clay sand silt pH carbon"),
    ("Berne", "berne_points.csv", "x y", "ph.0.10 ph.10.30 ph.30.50 ph.50.100"),
    ("German radiation", "sic2004.csv", "x y", "dayx"),
)
# Profiles give a variable at each of these depths, in cm.
DEPTHS = (5, 75)


def variables(surveys: tuple, folder: Path) -> Iterator[tuple[str, Samples]]:
    if not (folder / "fulmar.csv").exists():
        run_r(EXPORT, folder)
    shared = Path(os.environ["SOILKRIGE_SURVEYS"])
    for title, file, axes, fields in surveys:
        path = next((each / file for each in (folder, shared) if (each / file).exists()), file)
        columns = table(path)
        points = np.column_stack([columns[axis] for axis in axes.split()])
        if axes == "lon lat":
            points *= 111_200 * np.array([np.cos(np.radians(points[:, 1].mean())), 1])
        layers = {"": np.ones(len(points), bool)}
        if "top" in columns:
            top, bottom = columns["top"], columns["bottom"]
            layers = {f" at {depth} cm": (top <= depth) & (depth < bottom) for depth in DEPTHS}
        for field in fields.split():
            values = columns[field]
            if values.dtype.kind == "U":
                # Non-detects at half their limit: the plain kriging that is compared needs numbers.
                values = np.array([float(e.lstrip("<")) / (1 + ("<" in e)) for e in values])
            for layer, rows in layers.items():
                rows = rows & np.isfinite(values)
                samples = merge_coincident(Samples(points[rows], values[rows]))[0]
                yield f"{title} {field}{layer}", samples
