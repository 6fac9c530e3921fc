"""The recipe for a new algorithm, as a contributor follows it."""

import pytest
from qgis.core import QgsProcessingException

from soilkrige import core
from soilkrige.processing_provider.framework.mapper import Mapper
from soilkrige.processing_provider.parameters import table
from soilkrige.processing_provider.parameters.search import read_search
from support.data import MEUSE
from support.runs import Result, run


class Lognormal(Mapper):
    identifier, section = "lognormal", "map"
    title, summary = "Lognormal kriging", "Use this to map a skewed property."
    plain = "INPUT FIELD CELL_SIZE"
    groups = table.SAMPLES, table.SEARCH, *table.MAPPING

    def fit(self, job, survey, request, progress):
        options = core.FitOptions("ln")
        return core.fit_kriging(survey.samples, options, read_search(job), progress=progress)


@pytest.mark.long
def test_a_new_mapper_gets_maps_validation_a_report_and_refusals(provider, tmp_path):
    import processing

    given = {"INPUT": MEUSE, "FIELD": "zinc", "CELL_SIZE": 100}
    names = {"ESTIMATE": "estimate.tif", "VARIANCE": "variance.tif", "REPORT": "report.html"}
    outputs = {key: str(tmp_path / name) for key, name in names.items()}
    ours = processing.run(Lognormal().create(), {**given, **outputs})
    theirs = run("krige", **given, TRANSFORM=2)
    assert ours["MSE"] == pytest.approx(theirs["MSE"])
    assert Result(ours).raster() == pytest.approx(theirs.raster(), nan_ok=True)
    assert "The map is informative" in (tmp_path / "report.html").read_text("utf-8")
    with pytest.raises(QgsProcessingException, match="BARRIERS"):
        processing.run(Lognormal().create(), {**given, **outputs, "BARRIERS": MEUSE})
