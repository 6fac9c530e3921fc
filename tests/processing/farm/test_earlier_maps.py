"""A rerun into a folder leaves no map that would pass for new, and loses none."""

from zipfile import ZipFile

import numpy as np

from support.farms import SIDE, SimulatedFarm
from support.runs import TEMPORARY, box, make_layer, point_layer, run

FARM = SimulatedFarm.of([25, 25, 25])


def map_farm(folder, names, **columns):
    strips = [box(0, SIDE * row, SIDE, SIDE * (row + 1)) for row in range(len(names))]
    return run(
        "krigemany",
        INPUT=point_layer(FARM.samples.points, **columns),
        FIELDS=list(columns),
        PARCELS=make_layer("Polygon", strips, name=names),
        CELL_SIZE=40,
        OUTPUT_FOLDER=folder,
        OUTPUT=TEMPORARY,
        REPORT=None,
    )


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
