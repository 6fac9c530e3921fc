"""What every method is fitted to. Outputs and validation are written once, against this."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..assessment.assessment import Assessment, assessment_of, validate
from ..assessment.folds import Scheme
from ..data.samples import Samples, as_points
from ..data.table import Table, as_rows, rows_in
from ..model.kriging_model import KrigingModel
from ..model.prediction import Prediction, concatenate
from ..runtime import SILENT, InputError, Note, Progress, map_in_threads, slices, tr
from ..space.polygons import Polygon
from ..space.search import Search
from ..space.supports import POINT, Area, Block, Support

# Gives a column for each covariate at any points, NaN where one has no value. It may have the
# attribute `cell_size`, that of its finest raster.
Covariates = Callable[[np.ndarray], np.ndarray]

_TARGETS_A_JOB = 65_536
_PAIRS_A_JOB = 4_000_000


@dataclass(frozen=True)
class Layer:
    """One of several things that are predicted at every place, such as a depth interval.

    `name` is that of its band in a raster, and `fields` mark its row at a target.
    """

    name: str = ""
    fields: Mapping[str, float | str] = field(default_factory=dict, hash=False)


class Predictor(ABC):
    """What every `fit_…` function of a map returns: a model, conditioned on the samples.

    It answers two questions: what is the value on these supports, and how well are samples
    predicted without themselves? It does not change once made, and threads may share it.

    `samples` are the sites, `model` and `search` those of the variable that is mapped, and `notes`
    every automatic choice with its reason. A prediction has a row for each place, and within that
    for each of `layers`: one, unless there are depth intervals. Where the variable has
    `components`, such as sand, silt and clay, estimates and limits have a column for each.

    >>> from soilkrige.core import Samples, fit_kriging, parse_formula
    >>> samples = Samples([(0, 0), (10, 0), (0, 10), (10, 10)], [1, 2, 3, 4])
    >>> predictor = fit_kriging(samples, parse_formula("exponential(1, 20)"))
    >>> predictor.predict([(5, 5)], block_size=4).estimate.round(2)
    array([2.5])
    """

    samples: Samples
    model: KrigingModel
    search: Search
    covariates: Covariates | None = None
    notes: tuple[Note, ...] = ()
    layers: tuple[Layer, ...] = (Layer(),)
    components: tuple[str, ...] = ()
    # Those for which its predictions bring `probabilities` of their own.
    thresholds: Sequence[float] = ()
    # The `FittedModel`, unless the model was given.
    fitted: Any = None
    # The number of sites behind a model that was fitted to more than these samples.
    pooled_sites: int | None = None

    # A method whose predictions carry more than the usual columns joins them its own way.
    @staticmethod
    def join(parts: list[Prediction]) -> Prediction:
        return concatenate(parts)

    @abstractmethod
    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        """For the supports centred on the points, on the calling thread.

        `covariates` are their values at the targets, with NaN where one is to be looked up.
        """

    @abstractmethod
    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        """Predict each chosen site from the others, but for those nearer than its one of `radii`.

        Variances exclude its measurement error.
        """

    def assess(
        self,
        places: Any = None,
        independent: Samples | None = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
    ) -> Assessment:
        """Validate, and say in plain words whether to trust the map: an `Assessment`.

        Samples are held out at the distances from them at which `places` lie, some rows of x and y
        of the map (default: the whole surveyed area), or by a `scheme`. `independent` samples
        (default None) replace cross-validation. The prediction intervals that are tested are of
        `confidence` % (default 90). `unit` (default "") is that of the values, for the wording.
        `progress` hears of the work and may cancel it.
        """
        places = None if places is None else as_points(places)
        validation = validate(self, places, independent, scheme, progress)
        nearby = bool(scheme and scheme.nearby and independent is None)
        return assessment_of(self, validation, places, confidence, unit, progress, nearby)

    def refitted(self, samples: Samples, anew: bool = False) -> Predictor:
        """The same model and search on other `samples`; what covariates add is learnt `anew`."""
        raise InputError(
            tr("This method cannot be cross-validated in folds."), tr("Leave one out instead.")
        )

    @property
    def learnt(self) -> Any:
        """What was learnt from a table of covariates; None if nothing of use."""
        return None

    def to_json(self) -> str:
        """The model file with which the same samples give this predictor again."""
        return self.model.to_json()

    def save(self, path: str | Path) -> None:
        """Write the model file, in JSON, to `path`. Give that as the model of a later fit."""
        Path(path).write_text(self.to_json(), "utf-8")

    @property
    def detail(self) -> float:
        """The distance over which the covariates can change altogether."""
        unknown = self.samples.spacing / 4 if self.covariates else math.inf
        return getattr(self.covariates, "cell_size", unknown)

    def predict(
        self,
        points: Any,
        block_size: float | None = None,
        progress: Progress = SILENT,
        covariates: Any = None,
    ) -> Prediction:
        """A `Prediction` at `points`, which are rows of x and y in the samples' unit of distance.

        With a `block_size` in that unit (default None) it is of the means over squares of that side
        centred on them. `covariates` is a `Table` or an array of those known at the points; by
        default they are looked up. `progress` hears of the work and may cancel it.
        """
        if block_size:
            self._require_plane()
        points = as_points(points, self.samples.points.shape[1])
        support, known = Block(block_size) if block_size else POINT, self._rows(covariates, points)
        return self.krige_on_threads(points, support, progress, covariates=known)

    def predict_polygons(
        self,
        areas: Sequence[Sequence[Polygon]],
        progress: Progress = SILENT,
        covariates: Any = None,
    ) -> Prediction:
        """A `Prediction` of the mean over each of `areas`.

        An area is a ring of (x, y), a polygon's rings with the outer first, or a list of polygons.
        `progress` and `covariates` are as for `predict`, with a row for each area.
        """
        self._require_plane()
        known, parts = self._rows(covariates, areas), []
        # Many small steps would only queue for the interpreter on threads.
        for row, polygons in enumerate(progress.each(areas)):
            area, own = self.area(polygons), rows_in(known, [row])
            parts.append(self.krige(area.centre[None], area, progress.part(0), own))
        return self.join(parts or [self.krige(np.zeros((0, 2)), covariates=known)])

    def area(self, polygons: Sequence[Polygon]) -> Area:
        """The support of a mean over these polygons, with nodes that follow the model."""
        return Area(polygons, self.model.variogram, self.detail)

    def krige_on_threads(
        self,
        points: np.ndarray,
        support: Support,
        progress: Progress,
        job_size: int = _TARGETS_A_JOB,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        job_size //= min(len(self.layers), 2)
        if self.search.takes_all(len(self.samples)):
            job_size = min(
                job_size, max(_PAIRS_A_JOB // len(self.samples), len(self.samples) * 5 // 4)
            )
        jobs = -(-len(points) // job_size)
        runs = slices(len(points), -(-len(points) // jobs)) if jobs else [slice(0, 0)]

        def job(run: slice) -> Prediction:
            part = progress.part(1 / len(runs))
            return self.krige(points[run], support, part, rows_in(covariates, run))

        return self.join(list(map_in_threads(job, runs, progress)))

    def _rows(self, covariates: Any, targets: Sized) -> np.ndarray | None:
        if covariates is None or self.samples.known is None:
            return None
        if isinstance(covariates, Table):
            names = self.samples.table.names if self.samples.table else covariates.names
            covariates = covariates.columns(names)
        rows = np.asarray(covariates, dtype=float)
        return as_rows(
            rows[:, None] if rows.ndim == 1 else rows, len(targets), self.samples.known.shape[1]
        )

    def _require_plane(self) -> None:
        if self.samples.points.shape[1] != 2:
            raise InputError(
                tr("Blocks and polygons need samples in a plane."), tr("Estimate at points.")
            )
