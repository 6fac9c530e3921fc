"""What must hold of every predictor. A method's tests subclass `PredictorLaws`."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Grid, Predictor, leave_one_out
from soilkrige.core.kriging.tiles import run_tiles
from support.calibration import square
from support.data import simulated

SURVEY = simulated(120, "nugget(0.1) + exponential(0.9, 200)")
SURVEY = SURVEY.with_values(SURVEY.values + 10)
GRID = Grid.covering((0, 0, 1000, 1000), 50)


def answers(found):
    """All that a prediction says, with a row for each place."""
    chances = [] if found.probabilities is None else [found.probabilities]
    return np.column_stack([found.estimate, found.variance, *found.limits(), *chances])


class PredictorLaws:
    # How far a block may differ from the same square as a polygon, in its standard deviations.
    block_tolerance = 0.1

    def fit(self, samples, model=None, shift=(0.0, 0.0)):
        """`model` is a model file, if any. Whatever else has a place is to move by `shift`."""
        raise NotImplementedError

    def at_the_data(self, predictor):
        """What the estimates at the sites must be."""
        return predictor.samples.values

    @pytest.fixture(scope="class")
    def predictor(self):
        return self.fit(SURVEY)

    @pytest.fixture(scope="class")
    def saved(self, predictor, tmp_path_factory):
        path = tmp_path_factory.mktemp("model") / "model.json"
        predictor.save(path)
        return path

    @pytest.fixture(scope="class")
    def expected(self, predictor):
        return answers(predictor.predict(GRID.centres()))

    def test_it_is_a_predictor_with_ordered_limits(self, predictor, expected):
        assert isinstance(predictor, Predictor)
        assert np.isfinite(expected).all()
        assert (expected[:, 1] >= 0).all()
        assert (expected[:, 2] <= expected[:, 3]).all()

    def test_it_is_exact_at_the_data(self, predictor):
        found = predictor.predict(predictor.samples.points)
        assert_allclose(found.estimate, self.at_the_data(predictor), atol=1e-6)
        assert_allclose(found.variance, 0, atol=1e-6)

    def test_saved_and_reloaded_it_gives_the_same(self, saved, expected):
        reloaded = self.fit(SURVEY, saved)
        assert_allclose(answers(reloaded.predict(GRID.centres())), expected, 1e-9, 1e-9)
        assert reloaded.to_json() == saved.read_text("utf-8")

    def test_it_is_unchanged_by_the_order_of_the_samples(self, expected):
        shuffled = self.fit(SURVEY.take(np.random.default_rng(0).permutation(len(SURVEY))))
        assert_allclose(answers(shuffled.predict(GRID.centres())), expected, 1e-9, 1e-9)

    def test_it_is_unchanged_by_translation(self, saved, expected):
        shift = np.array([500_000.0, 5_000_000.0])
        moved = self.fit(replace(SURVEY, points=SURVEY.points + shift), saved, shift)
        assert_allclose(answers(moved.predict(GRID.centres() + shift)), expected, 1e-4, 1e-4)

    def test_tiles_equal_the_whole(self, predictor, expected):
        def work(points, progress):
            return {"all": answers(predictor.krige(points, progress=progress))}

        pieced = np.empty((expected.shape[1], GRID.rows, GRID.columns))
        for tile, layers in run_tiles(GRID, work, tile_size=7):
            pieced[(slice(None), *tile.window)] = layers["all"]
        assert_allclose(pieced.reshape(len(pieced), -1).T, expected, 1e-7, 1e-7)

    def test_a_block_equals_the_same_square_as_a_polygon(self, predictor):
        centres = np.array([(200.0, 300), (500, 500), (850, 700)])
        blocks = predictor.predict(centres, 200)
        polygons = predictor.predict_polygons([square(each, 200) for each in centres])
        gaps = np.abs(blocks.estimate - polygons.estimate)
        assert (gaps <= self.block_tolerance * np.sqrt(polygons.variance)).all()
        assert_allclose(blocks.variance, polygons.variance, 2 * self.block_tolerance)

    def test_means_over_areas_lie_within_their_limits(self, predictor):
        polygons = [square(np.array([500.0, 500]), side) for side in (100, 400, 1000)]
        centres = Grid.covering((0, 0, 1000, 1000), 250).centres()
        for found in (predictor.predict(centres, 250), predictor.predict_polygons(polygons)):
            lower, upper = found.limits()
            assert (lower <= found.estimate).all()
            assert (found.estimate <= upper).all()

    def test_no_targets_give_no_answers(self, predictor):
        assert len(predictor.predict(np.zeros((0, 2))).estimate) == 0

    def test_left_out_samples_err_as_much_as_is_stated(self, predictor):
        validation = leave_one_out(predictor)
        assert validation.count == len(predictor.samples)
        assert validation.mse == pytest.approx(validation.prediction.variance.mean(), rel=0.35)
