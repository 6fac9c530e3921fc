"""The workbench, driven by Qt events."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QPalette
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from soilkrige.core import Kriger, KrigingModel, leave_one_out, make_transform, parse_formula
from soilkrige.core.model.shapes import SHAPES
from soilkrige.processing_provider.parameters.fitting import TRANSFORM_CHOICES
from soilkrige.ui.scripting import model_parameters
from support.data import MEUSE, gaussian_field, meuse
from support.gestures import LEFT, choose, click, drag, pick, pixel, settle, tick, type_into, use
from support.meuse_variants import POINTS, ZINC
from support.runs import point_layer, run


@pytest.fixture
def editable(empty_workbench):
    """On a copy of the example: even a filter would write to the bundled file."""
    choose(empty_workbench, point_layer(POINTS, zinc=ZINC), "zinc")
    settle(empty_workbench)
    return empty_workbench


@pytest.mark.long
def test_the_example_shows_every_plot_with_the_algorithms_model(workbench):
    result, plots = run("fitmodel", INPUT=MEUSE, FIELD="zinc"), workbench.variogram_tab.plots
    assert str(workbench.state.model.variogram) == result["FITTED_FORMULA"]
    assert workbench.state.evaluation.validation.mse == pytest.approx(result["MSE"])
    assert workbench.state.evaluation.validation.msdr == pytest.approx(result["MSDR"])
    kriger, grid = workbench.state.evaluation.kriger, workbench.state.evaluation.grid
    errors = plots.errors.axes.images[0].get_array().ravel()
    assert_allclose(errors.compressed() ** 2, kriger.predict(grid.centres()[~errors.mask]).variance)
    for name in (
        "variogram",
        "histogram",
        "directions",
        "surface",
        "cloud",
        "validation",
        "preview",
        "errors",
    ):
        assert getattr(plots, name).axes.has_data(), name
        getattr(plots, name).draw()
    assert "MSDR" in workbench.status.label.text()
    click(workbench.example)
    assert len(QgsProject.instance().mapLayers()) == 3


@pytest.mark.long
def test_options_refit_or_redraw(workbench):
    tab, state = workbench.variogram_tab, workbench.state
    pick(tab.transform, 4)
    pick(tab.trend, 2)
    pick(tab.estimator, 2)
    settle(workbench)
    model = state.model
    assert (model.transform.name, model.trend, state.description.experimental.estimator) == (
        "sqrt",
        1,
        "dowd",
    )
    assert_allclose(state.description.scores.values**2, state.survey.samples.values)
    type_into(tab.lag, "50,5")
    settle(workbench)
    assert state.description.experimental.lags.width == pytest.approx(50.5)
    assert state.model is model


@pytest.mark.long
def test_dragging_sets_sill_range_and_nugget(workbench):
    panel, state = (
        use(workbench, "nugget(0.1) + spherical(0.5, 900)").plots.variogram,
        workbench.state,
    )
    before = state.evaluation
    drag(panel, (900, 0.6), (600, 0.5))
    drag(panel, (0, 0.1), (0, 0.2))
    settle(workbench)
    nugget, structure = state.model.variogram.structures
    assert_allclose([nugget.sill, structure.sill, structure.range], [0.2, 0.3, 600], rtol=0.04)
    assert workbench.variogram_tab.editor.rows[0].numbers[1].edit.value == structure.range
    assert state.evaluation.kriger.model == state.model
    assert state.evaluation.validation.mse != before.validation.mse


def test_typed_numbers_of_any_size_and_refused_ones(workbench):
    editor = use(workbench, "nugget(0.1) + spherical(0.5, 900.123456789)").editor
    type_into(editor.nugget.edit, "2.5e-19")
    type_into(editor.rows[0].numbers[0].edit, "3e12")
    assert (
        str(workbench.state.model.variogram)
        == "nugget(2.5e-19) + spherical(3000000000000, 900.123456789)"
    )
    for text in ("wide", "-4"):
        type_into(editor.rows[0].numbers[1].edit, text)
        assert editor.rows[0].numbers[1].edit.text() == "900.12"
    assert "not allowed" in workbench.status.label.text()


@pytest.mark.long
def test_held_numbers_survive_a_refit(workbench):
    editor = use(workbench, "nugget(0.1) + spherical(0.1, 700)").editor
    tick(editor.rows[0].numbers[1].held)
    tick(editor.nugget.held)
    click(editor.refit)
    settle(workbench)
    nugget, structure = workbench.state.model.variogram.structures
    assert (nugget.sill, structure.range) == (0.1, 700)
    assert structure.sill > 0.2


@pytest.mark.long
def test_structures_are_added_reshaped_turned_and_removed(workbench):
    editor, state = use(workbench, "nugget(0.1) + spherical(0.5, 900)").editor, workbench.state
    click(editor.add)
    tick(editor.anisotropic)
    type_into(editor.azimuth.edit, "40")
    assert [(each.azimuth, each.ratio) for each in state.model.variogram.spatial] == [(40, 0.7)] * 2
    click(editor.rows[0].remove)
    shapes = set()
    editor.rows[0].shape.setCurrentIndex(1)
    for key in [Qt.Key.Key_Up] + [Qt.Key.Key_Down] * len(SHAPES):
        QTest.keyClick(editor.rows[0].shape, key)
        shapes.add(state.model.variogram.spatial[0].shape)
    assert shapes == SHAPES.keys() - {"nugget"}
    click(editor.rows[0].remove)
    settle(workbench)
    assert state.evaluation.verdict.level == "poor"


@pytest.mark.long
def test_a_model_that_cannot_krige_leaves_no_stale_results(workbench):
    tab = use(workbench, "periodic(1, 300)")
    assert "transect only" in workbench.status.label.text()
    assert not tab.plots.preview.axes.get_visible()


@pytest.mark.long
def test_brushing_selects_samples(workbench):
    plots, state = workbench.variogram_tab.plots, workbench.state

    def selected():
        return np.array(sorted(state.layer.selectedFeatureIds())) - 1

    drag(plots.histogram, (np.log(1250), 1), (8, 5))
    assert selected().tolist() == np.flatnonzero(ZINC > 1250).tolist()
    drag(plots.validation, (0, 1300), (2500, 2000))
    assert selected().tolist() == np.flatnonzero(ZINC > 1300).tolist()
    drag(plots.cloud, (0, 1), (250, 5))
    lags = np.hypot(*(POINTS[:, None] - POINTS).T)
    unlike = (np.log(ZINC[:, None] / ZINC) ** 2 / 2 > 1) & (lags < 250)
    assert len(set(selected()) ^ set(np.flatnonzero(unlike.any(axis=0)))) <= 2 < len(selected())


def test_a_double_click_enlarges_a_plot_and_restores_it(workbench):
    plots = workbench.variogram_tab.plots
    for enlarged in (True, False):
        QTest.mouseDClick(plots.surface, LEFT)
        assert plots.histogram.isHidden() == enlarged


def test_clicking_the_map_shows_the_weights(workbench, qgis_canvas):
    tab = workbench.variogram_tab
    qgis_canvas.setDestinationCrs(workbench.state.layer.crs())
    items = len(qgis_canvas.scene().items())
    click(tab.weights)
    qgis_canvas.setCenter(QgsPointXY(179800, 331200))
    QTest.mouseClick(qgis_canvas.viewport(), LEFT)
    settle(workbench)
    inspection = tab.tool.inspection
    assert_allclose(
        inspection.weights, Kriger(meuse(), workbench.state.model).weights(inspection.place)[1]
    )
    assert len(qgis_canvas.scene().items()) == items + 1
    click(tab.weights)
    assert len(qgis_canvas.scene().items()) == items


def test_models_are_saved_and_loaded(workbench, tmp_path):
    tab, model = workbench.variogram_tab, workbench.state.model
    tab.save_model(str(tmp_path / "zinc"))
    assert KrigingModel.load(tmp_path / "zinc.json") == model
    use(workbench, "linear(1)")
    tab.load_model(str(tmp_path / "zinc.json"))
    assert workbench.state.model == model
    tab.load_model(__file__)
    assert "not valid JSON" in workbench.status.label.text()
    tab.save_model(str(tmp_path / "absent" / "zinc.json"))
    assert "cannot be written" in workbench.status.label.text()


@pytest.mark.long
def test_the_script_and_the_dialogs_parameters_repeat_the_work(workbench):
    tab, state = workbench.variogram_tab, workbench.state
    tick(tab.editor.nugget.held)
    click(tab.editor.refit)
    settle(workbench)
    click(tab.copy)
    names = {}
    exec(QApplication.clipboard().text(), names)  # noqa: S102
    assert (
        names["fit"]["FITTED_FORMULA"]
        == names["maps"]["FITTED_FORMULA"]
        == str(state.model.variogram)
    )
    result = run("crossvalidate", INPUT=MEUSE, FIELD="zinc", **model_parameters(state.model))
    assert result["MSE"] == pytest.approx(state.evaluation.validation.mse)


@pytest.mark.long
def test_stale_results_are_dropped_and_cancel_stops_the_work(workbench):
    shown = []
    workbench.state.model_changed.connect(
        lambda: workbench.state.model and shown.append(workbench.state.model.field)
    )
    for field in ("lead", "copper", "elev"):
        workbench.fields.setField(field)
        QApplication.processEvents()
    settle(workbench)
    assert shown == ["elev"]
    workbench.fields.setField("om")
    click(workbench.status.cancel)
    assert not workbench.state.busy
    QTest.qWait(300)
    assert workbench.state.survey is None


@pytest.mark.long
def test_an_edited_layer_is_read_again_and_a_removed_one_forgotten(empty_workbench):
    workbench, layer = empty_workbench, point_layer(POINTS, z=ZINC, note=["x"] * 155)
    choose(workbench, layer, "z")
    settle(workbench)
    model = workbench.state.model
    layer.startEditing()
    layer.deleteFeatures([1, 2, 3])
    settle(workbench)
    assert (workbench.state.evaluation.validation.count, workbench.state.model) == (152, model)
    layer.rollBack()
    settle(workbench)
    assert workbench.state.evaluation.validation.count == 155
    workbench.fields.setField("note")
    settle(workbench)
    assert "does not hold numbers" in workbench.status.label.text()
    workbench.fields.setField("z")
    QgsProject.instance().removeMapLayer(layer)
    settle(workbench)
    assert workbench.state.survey is None
    assert not workbench.variogram_tab.krige.isEnabled()


def test_plots_follow_a_dark_palette(workbench):
    palette, panel = QPalette(QColor("#303030")), workbench.variogram_tab.plots.histogram
    workbench.setPalette(palette)
    panel.draw()
    assert panel.grab().toImage().pixelColor(2, 2).lightness() < 80
    assert QColor(panel.axes.get_xticklabels()[0].get_color()).lightness() > 180


@pytest.mark.long
def test_ticks_follow_their_numbers_and_go_with_their_model(workbench):
    tab, state = use(workbench, "nugget(0.1) + spherical(0.5, 777)"), workbench.state
    editor = tab.editor
    tick(editor.rows[0].numbers[1].held)
    click(editor.add)
    assert editor.held() == ["range2=777.0"]
    click(editor.rows[0].remove)
    assert editor.held() == ["range1=777.0"]
    pick(tab.estimator, 1)
    settle(workbench)
    assert (state.fitted_with.estimator, state.model.variogram.spatial[0].range) == (
        "cressie_hawkins",
        777,
    )
    click(editor.automatic)
    settle(workbench)
    assert not editor.held()


def test_a_click_on_a_handle_is_no_edit_and_one_at_the_edge_follows_the_pointer(workbench):
    panel = use(workbench, "nugget(0.1) + spherical(0.5, 9000)").plots.variogram
    model, handle = workbench.state.model, panel.handles()[1]
    QTest.mouseClick(panel, LEFT, pos=pixel(panel, handle).toPoint())
    assert workbench.state.model is model
    drag(panel, handle, (800, 0.6))
    assert workbench.state.model.variogram.spatial[0].range == pytest.approx(800, rel=0.03)


def test_a_cancelled_validation_leaves_no_stale_results(workbench):
    state = workbench.state
    state.background.activity.connect(
        lambda title: title == "Validating" and click(workbench.status.cancel)
    )
    tab = use(workbench, "nugget(5) + spherical(0.5, 900)")
    assert workbench.status.label.text().endswith("Cancelled.")
    assert not tab.plots.preview.axes.get_visible()


@pytest.mark.long
def test_samples_that_cannot_be_read_again_are_not_used_but_the_model_is_kept(editable):
    workbench = editable
    tab, state, model = workbench.variogram_tab, workbench.state, workbench.state.model
    state.layer.setSubsetString("zinc > 1800")
    settle(workbench)
    assert (state.survey, state.evaluation, tab.krige.isEnabled()) == (None, None, False)
    assert not tab.plots.histogram.axes.get_visible()
    state.layer.setSubsetString("")
    settle(workbench)
    assert (state.model, state.evaluation.validation.count) == (model, 155)


@pytest.mark.long
def test_normal_scores_follow_the_samples(editable):
    workbench = editable
    state = workbench.state
    pick(workbench.variogram_tab.transform, TRANSFORM_CHOICES.index("normal_score"))
    settle(workbench)
    state.layer.setSubsetString("zinc < 500")
    settle(workbench)
    result = run("crossvalidate", INPUT=state.layer, FIELD="zinc", **model_parameters(state.model))
    assert result["MSDR"] == pytest.approx(state.evaluation.validation.msdr)


@pytest.mark.long
def test_the_boxes_never_contradict_the_model(empty_workbench, tmp_path):
    workbench, tab = empty_workbench, empty_workbench.variogram_tab
    choose(workbench, point_layer(POINTS, z=ZINC - 200), "z")
    settle(workbench)
    tab.transform.setCurrentIndex(TRANSFORM_CHOICES.index("sqrt"))
    settle(workbench)
    assert "negative" in workbench.status.label.text()
    assert TRANSFORM_CHOICES[tab.transform.currentIndex()] is None
    pick(tab.transform, TRANSFORM_CHOICES.index("none"))
    settle(workbench)
    model = KrigingModel(parse_formula("spherical(9, 900)"), make_transform("sqrt", None, 200))
    (tmp_path / "lead.json").write_text(replace(model, field="lead").to_json())
    tab.load_model(str(tmp_path / "lead.json"))
    settle(workbench)
    assert TRANSFORM_CHOICES[tab.transform.currentIndex()] == "sqrt"
    assert "fitted to the field" in workbench.status.label.toolTip()


@pytest.mark.long
def test_an_error_goes_when_its_cause_does(workbench):
    type_into(workbench.variogram_tab.lag, "1e-9")
    settle(workbench)
    assert "lag classes" in workbench.status.label.text()
    type_into(workbench.variogram_tab.lag, "80")
    settle(workbench)
    assert "MSDR" in workbench.status.label.text()
    assert workbench.variogram_tab.plots.variogram.axes.get_visible()


@pytest.mark.long
def test_a_tick_outlives_a_refusal_and_an_edit_and_demands_no_anisotropy(editable):
    tab, state = editable.variogram_tab, editable.state
    before = state.evaluation.validation.rmse
    tick(tab.editor.nugget.held)
    type_into(tab.editor.rows[0].numbers[1].edit, "-5")
    state.layer.setSubsetString("zinc > 0")
    settle(editable)
    assert tab.editor.held()
    pick(tab.method, 1)
    settle(editable)
    assert state.evaluation.validation.rmse < 1.05 * before


@pytest.mark.long
def test_cancelled_work_can_be_taken_up_again(editable):
    tab, state = editable.variogram_tab, editable.state
    tab.method.setCurrentIndex(1)
    click(editable.status.cancel)
    settle(editable)
    assert tab.method.currentIndex() == 0 and tab.plots.variogram.axes.get_visible()
    editable.fields.setField("")
    editable.fields.setField("zinc")
    click(editable.status.cancel)
    click(tab.editor.automatic)
    settle(editable)
    assert state.evaluation.validation.count == 155


@pytest.mark.long
def test_the_small_map_fills_the_land_between_tracks(empty_workbench):
    points = np.mgrid[0:1001:200, 0:1001:20].reshape(2, -1).T.astype(float)
    choose(empty_workbench, point_layer(points, z=np.sin(points / 150).sum(axis=1)), "z")
    settle(empty_workbench)
    evaluation = empty_workbench.state.evaluation
    surveyed = (np.abs(evaluation.grid.centres() - 500) < 500).all(axis=1)
    assert np.isfinite(evaluation.estimates.cells.ravel()[surveyed]).all()


@pytest.fixture
def harvested(empty_workbench):
    """Twelve passes 50 m apart, each with its own offset, and a reading every 10 m."""
    generator = np.random.default_rng(0)
    points = np.mgrid[0:600:50, 0:360:10].transpose(1, 2, 0).astype(float)
    points[::2] = points[::2, ::-1]
    points = points.reshape(-1, 2) + generator.normal(0, 0.5, (432, 2))
    values = gaussian_field(points, "nugget(0.05) + exponential(1, 100)", generator, 1).ravel()
    values += np.repeat(generator.normal(0, 2, 12), 36)
    choose(empty_workbench, point_layer(points, z=values), "z")
    settle(empty_workbench)
    return empty_workbench


@pytest.mark.long
def test_passes_are_plotted_validated_and_kriged_as_krige_does_it(harvested, tmp_path):
    tab, state = harvested.variogram_tab, harvested.state
    fitted, plotted = state.model, state.description.experimental
    assert fitted.pass_variance > 1
    assert plotted.semivariance.max() < 2 * fitted.variogram.averaged(plotted.lags.edges[-1])
    type_into(tab.editor.nugget.edit, "0.1")
    settle(harvested)
    assert state.model.pass_variance == fitted.pass_variance
    used, given = tmp_path / "used.json", model_parameters(state.model)
    result = run(
        "krige", INPUT=state.layer, FIELD="z", CELL_SIZE=7, OUTPUT_MODEL=str(used), **given
    )
    assert KrigingModel.load(used) == state.model
    validation = state.evaluation.validation
    assert validation.scheme == "at the map's distances"
    assert validation.mse == pytest.approx(result["MSE"], rel=0.1)
    # Leaving out the neighbours along a pass can only add to the variance.
    near = leave_one_out(state.evaluation.kriger).prediction.score_variance
    added = validation.prediction.score_variance - near
    assert added.min() > -1e-9 and (added > 1e-3).mean() > 0.5


@pytest.mark.long
def test_a_chosen_offset_outlives_edits_and_refits(empty_workbench, tmp_path):
    scale = 1e-9
    tab, state = empty_workbench.variogram_tab, empty_workbench.state
    choose(empty_workbench, point_layer(POINTS, z=scale * (ZINC - 200)), "z")
    settle(empty_workbench)
    tab.transform.setCurrentIndex(TRANSFORM_CHOICES.index("ln"))
    settle(empty_workbench)
    transform = state.model.transform
    assert transform.offset > 87 * scale
    type_into(tab.editor.nugget.edit, "0.1")
    click(tab.editor.refit)
    settle(empty_workbench)
    tab.save_model(str(tmp_path / "saved.json"))
    # As the dialog's boxes round them.
    given = model_parameters(state.model)
    given = {key: round(v, 6) if isinstance(v, float) else v for key, v in given.items()}
    used = str(tmp_path / "used.json")
    run("krige", INPUT=state.layer, FIELD="z", CELL_SIZE=200, OUTPUT_MODEL=used, **given)
    for path in (tmp_path / "saved.json", used):
        assert KrigingModel.load(path).transform == transform


@pytest.mark.long
def test_evened_errors_outlive_edits_and_refits_and_reach_the_script(workbench, tmp_path):
    tab, state = workbench.variogram_tab, workbench.state
    state.load(replace(state.model, even_errors=True))
    type_into(tab.editor.nugget.edit, "0.1")
    click(tab.editor.refit)
    settle(workbench)
    tab.save_model(str(tmp_path / "saved.json"))
    click(tab.copy)
    names = {}
    exec(QApplication.clipboard().text(), names)  # noqa: S102
    assert names["maps"]["FITTED_FORMULA"] == str(state.model.variogram)
    for path in (tmp_path / "saved.json", names["model"], model_parameters(state.model)["MODEL"]):
        assert KrigingModel.load(path).even_errors
