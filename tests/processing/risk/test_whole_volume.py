"""The volume of a site that has no polygon."""

from numpy.testing import assert_allclose

from support.data import DATA
from support.runs import point_layer, run


def test_without_targets_the_areas_have_the_volume_under_the_whole_map(provider):
    rows = [each.split(",") for each in (DATA / "boreholes.csv").read_text().splitlines()[1:]]
    rows = [each for each in rows if each[0] < "BH21" and each[7].replace(".", "").isdigit()]
    columns = {"top": 5, "bottom": 6, "lead": 7}
    holes = point_layer(
        [each[1:3] for each in rows],
        "EPSG:32631",
        **{name: [float(each[number]) for each in rows] for name, number in columns.items()},
    )
    asked = {"THRESHOLDS": 100, "DEPTHS": "0 50", "DENSITY": 2, "CELL_SIZE": 20, "REALIZATIONS": 5}
    found = run("simulate", INPUT=holes, FIELD="lead", **asked)
    volumes = 20 * 20 * 0.5 * (found.raster("OUTPUT") > 100).sum(axis=(1, 2))
    assert volumes.all()
    assert_allclose(found.column("volume", "AREAS"), [volumes.mean()])
    assert_allclose(found.column("tonnes_upper", "AREAS"), [2 * volumes.max()])
