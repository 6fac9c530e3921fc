"""A rerun into a folder leaves no map that would pass for new, and loses none."""

import re
from zipfile import ZipFile

import numpy as np
import pytest

from support.farms import SIDE, SimulatedFarm
from support.runs import TEMPORARY, box, make_layer, point_layer, run

FARM = SimulatedFarm.of([25, 25, 25])


def map_farm(folder, names, given=None, **columns):
    strips = [box(0, SIDE * row, SIDE, SIDE * (row + 1)) for row in range(len(names))]
    return run(
        "krigemany",
        PARCELS=make_layer("Polygon", strips, name=names),
        CELL_SIZE=40,
        OUTPUT_FOLDER=folder,
        OUTPUT=TEMPORARY,
        REPORT=None,
        **{"INPUT": point_layer(FARM.samples.points, **columns), "FIELDS": [*columns]}
        | (given or {}),
    )


def archived(folder):
    (archive,) = folder.glob("earlier_maps_*.zip")
    with ZipFile(archive) as kept:
        return set(kept.namelist())


def test_maps_of_parcels_and_properties_that_failed_or_are_gone_are_archived(tmp_path):
    values = FARM.samples.values
    map_farm(tmp_path, "abc", K=values, P=values + 1, K_2020=values + 2)
    (tmp_path / "K_notes.txt").write_text("the user's own")
    before = {each.name: each.read_bytes() for each in tmp_path.iterdir()}

    result = map_farm(tmp_path, "ab", K=values, P=np.ones(75))

    (archive,) = tmp_path.glob("earlier_maps_*.zip")
    gone = {name for name in before if name.startswith(("K_c", "P"))}
    assert {"K_c.tif", "K_c_variance.qml", "P.vrt", "P_a.tif"} < gone
    assert {each.name for each in tmp_path.iterdir()} == {*before, archive.name} - gone
    with ZipFile(archive) as kept:
        assert {name: kept.read(name) for name in kept.namelist()} == {e: before[e] for e in gone}
    assert archive.name in result.warnings
    assert "K_c.tif" in result.warnings


def test_a_rerun_that_makes_every_map_again_archives_nothing(tmp_path):
    for _ in range(2):
        map_farm(tmp_path, "abc", K=FARM.samples.values)
    assert not list(tmp_path.glob("*.zip"))


def test_probabilities_that_are_not_made_again_are_archived(tmp_path):
    map_farm(tmp_path, "abc", {"THRESHOLDS": "20"}, K=FARM.samples.values)
    stale = {each.name for each in tmp_path.glob("*probability*")}
    map_farm(tmp_path, "abc", K=FARM.samples.values + 1)
    assert {"K_a_probability.tif", "K_probability.vrt"} < stale
    assert archived(tmp_path) == stale


@pytest.mark.long(4)
@pytest.mark.parametrize(
    ("before", "after", "given", "gone"),
    [
        (("0-15", "15-30", "30-60"), ("0-15", "15-30"), {}, "K_30-60_cm"),
        (("0-15", "15-30"), ("0-15",), {}, r"K_\d"),
        (("0-15",), ("0-15", "15-30"), {}, r"K_mg_l"),
        (("0-15", "15-30"), ("0-15", "15-30"), {"DEPTH": "15-30"}, "K_15-30_cm"),
    ],
)
def test_maps_of_depths_that_are_gone_or_renamed_are_archived(tmp_path, before, after, given, gone):
    def at_depths(depths, **more):
        count = len(depths)
        columns = {"K (mg/l)": np.tile(FARM.samples.values, count), "Depth": np.repeat(depths, 75)}
        layer = point_layer(np.tile(FARM.samples.points, (count, 1)), **columns)
        map_farm(tmp_path, "ab", {"INPUT": layer, "FIELDS": ["K (mg/l)"], **more})

    at_depths(before)
    stale = {each.name for each in tmp_path.iterdir() if re.match(gone, each.name)}
    at_depths(after, **given)
    assert len(stale) >= 12
    assert archived(tmp_path) == stale
