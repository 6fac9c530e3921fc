"""The algorithms in the modeler, in batch mode and on worker threads."""

import pytest
from numpy.testing import assert_allclose
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, QTimer

from support.data import MEUSE, MEUSE_AREA
from support.meuse_variants import MAP, assert_clean
from support.runs import TEMPORARY, Log, Result, reasons, run


def test_every_parameter_has_help_and_every_algorithm_a_summary(provider):
    for algorithm in provider.algorithms():
        assert len(algorithm.shortHelpString()) > 80, algorithm.id()
        for parameter in algorithm.parameterDefinitions():
            assert parameter.help().endswith("."), (algorithm.id(), parameter.name())


@pytest.mark.long
def test_the_modeler_chains_kriges_model_file_into_krigefeatures():
    import processing

    source, model = (
        QgsProcessingModelChildParameterSource,
        QgsProcessingModelAlgorithm("chain", "tests"),
    )
    steps = {
        "krige": {"CELL_SIZE": source.fromStaticValue(200)},
        "krigefeatures": {
            "TARGETS": source.fromStaticValue(MEUSE_AREA),
            "MODEL": source.fromChildOutput("krige", "OUTPUT_MODEL"),
        },
    }
    for name, sources in steps.items():
        child = QgsProcessingModelChildAlgorithm(f"soilkrige:{name}")
        child.setChildId(name)
        for key, each in {
            "INPUT": source.fromStaticValue(MEUSE),
            "FIELD": source.fromStaticValue("zinc"),
            **sources,
        }.items():
            child.addParameterSources(key, [each])
        if name == "krigefeatures":
            output = QgsProcessingModelOutput("means")
            output.setChildId(name)
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({"means": output})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    name, log = model.destinationParameterDefinitions()[0].name(), Log()
    with reasons() as said:
        chained = Result(processing.run(model, {name: TEMPORARY}, feedback=log))
    direct = run("krigefeatures", INPUT=MEUSE, FIELD="zinc", TARGETS=MEUSE_AREA)
    assert_allclose(chained.column("estimate", name), direct.column("estimate"))
    assert sum("the most probable of" in line for line in said) == 1


def test_batch_mode_runs_one_algorithm_object_row_after_row(provider, tmp_path):
    from processing.gui.AlgorithmExecutor import execute
    from processing.tools.dataobjects import createContext

    algorithm, means = provider.algorithm("krige").create(), []
    for field in ("zinc", "landuse", "lead"):
        row = {
            **MAP,
            "INPUT": MEUSE,
            "FIELD": field,
            "ESTIMATE": str(tmp_path / f"{field}.tif"),
            "VARIANCE": "",
            "MODEL": "",
            "RADIUS": None,
        }
        succeeded, results = execute(algorithm, row, createContext(), Log())
        means.append(Result(results).raster().mean() if succeeded else None)
    assert means[1] is None
    assert means[0] > 2 * means[2]


def test_a_background_run_leaves_the_main_thread_free(provider, qgis_new_project):
    context, log, loop, ticks, found = QgsProcessingContext(), Log(), QEventLoop(), [], {}
    context.setProject(QgsProject.instance())
    layer = QgsVectorLayer(MEUSE)
    parameters = {"INPUT": layer, **MAP, "REPORT": TEMPORARY, "CONTOURS": TEMPORARY}
    task = QgsProcessingAlgRunnerTask(provider.algorithm("krige"), parameters, context, log)
    task.executed.connect(lambda _, results: (found.update(results), loop.quit()))
    timer = QTimer()
    timer.timeout.connect(lambda: ticks.append(1))
    timer.start(10)
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert_clean(Result(found))
    assert context.getMapLayer(found["CONTOURS"]).featureCount() > 5
    assert len(ticks) > 3
    assert not any("could not" in line for line in log.lines)
