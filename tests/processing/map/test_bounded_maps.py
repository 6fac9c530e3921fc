import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import limits
from support.runs import TEMPORARY, point_layer, refusal, run

DEPTH = limits.land_of(limits.BOUNDED["depth, a third on 0"][0], 0, 100).samples
FORMULA = "nugget(90) + exponential(810, 150)"
MAPS = {"CELL_SIZE": 25, "ESTIMATE": TEMPORARY, "LOWER": TEMPORARY, "UPPER": TEMPORARY}


def samples():
    return {"INPUT": point_layer(DEPTH.points, z=DEPTH.values), "FIELD": "z"}


@pytest.mark.long
@pytest.mark.parametrize("algorithm", ["krige", "simulate"])
@pytest.mark.parametrize(
    "model", [{}, {"FORMULA": FORMULA}, {"FORMULA": FORMULA, "BLOCK_SIZE": 50}]
)
def test_every_map_stays_inside_and_the_file_keeps_the_bounds(algorithm, model, tmp_path):
    bounds = {"MINIMUM": 0, "MAXIMUM": 110, "OUTPUT_MODEL": tmp_path / "model.json"}
    result = run(algorithm, **samples(), **MAPS, **model, **bounds, REPORT=TEMPORARY)
    maps = np.array([result.raster(name) for name in ("LOWER", "ESTIMATE", "UPPER")])
    assert maps.min() >= 0 and maps.max() <= 110
    assert "Bounds: 0 ≤ z ≤ 110" in result.report()
    block = model.get("BLOCK_SIZE")
    again = run(algorithm, **samples(), **MAPS, BLOCK_SIZE=block, MODEL=result["OUTPUT_MODEL"])
    assert_allclose(again.raster(), result.raster(), rtol=1e-5, atol=1e-6)


def test_negative_limits_come_with_the_remedy():
    result = run("krige", **samples(), **MAPS, FORMULA=FORMULA, REPORT=TEMPORARY)
    assert result.raster("LOWER").min() < 0
    assert "set 'Minimum' to 0" in result.report()


def test_what_cannot_work_is_refused():
    assert "lie outside the minimum" in refusal("krige", **samples(), MINIMUM=1)
    assert "cannot use MINIMUM" in refusal("explore", **samples(), MINIMUM=0)
