"""The outputs of a simulation: its rasters, and the areas above the thresholds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle, QgsWkbTypes

from ....core.data.samples import Samples
from ....core.data.thresholds import events_of
from ....core.kriging.predictor import Layer
from ....core.methods.simulation.simulator import MOST_REALIZATIONS, Simulator
from ....core.methods.simulation.summaries import Areas, Summariser, require_few_areas
from ....core.parsing.numbers import parse_list
from ....core.parsing.units import bare_name, squared, with_unit
from ....core.runtime import InputError, Note, features_warning, figure, tr
from ...framework.form import Form
from ...framework.job import Job
from ...parameters import declare
from ...parameters.common import read_confidence, read_thresholds
from ...parameters.declare import Parameter
from ...parameters.grid import read_map_area, read_support
from ...parameters.samples import require_overlap
from ...reading.frame import Frame
from ...reading.targets import read_targets
from ...writing import palettes, styles
from ...writing.delivery import Request
from ...writing.extras import Extra, probability_product
from ...writing.rasters import Product, needs_double_precision
from ...writing.tables import make_fields, write_features

_SHOWN = 3
_AREA_FIELDS = (
    "threshold",
    "mapped",
    "above",
    "above_sd",
    "above_low",
    "above_med",
    "above_high",
    "share",
)


def simulation_outputs() -> list[Parameter]:
    raster, in_dialog = declare.raster_output, declare.IN_DIALOG
    return [
        declare.text(
            "PERCENTILES",
            tr("Percentiles"),
            tr("Those of the quantiles, from 0 to 100, separated by spaces. Empty: 10 50 90."),
        ),
        raster(
            "OUTPUT",
            tr("Realizations"),
            tr("A band for each realization. Skip it if the summaries are enough."),
            declare.ALWAYS,
        ),
        raster("ESTIMATE", tr("Mean"), tr("The mean of the realizations."), in_dialog),
        raster("STD_ERROR", tr("Standard deviation"), tr("That of the realizations."), in_dialog),
        raster("VARIANCE", tr("Variance"), tr("That of the realizations.")),
        raster("QUANTILES", tr("Quantiles"), tr("A band for each percentile.")),
        declare.vector_output(
            "AT_TARGETS",
            tr("Estimates at the targets"),
            tr(
                "The targets with the mean, variance and limits of the realizations at each point, "
                "or of their means over each polygon, and any probabilities."
            ),
            made=declare.ON_REQUEST,
        ),
        declare.vector_output(
            "AREAS",
            tr("Areas above the thresholds"),
            tr(
                "Each target polygon, once for each threshold: its mapped area; the mean, standard "
                "deviation, limits and median of the area above; and the mean as a share. For "
                "horizons also the volume in m³ with its limits, and with a density the tonnes."
            ),
            declare.POLYGONS,
        ),
    ]


def _read_percentiles(form: Form) -> tuple[float, ...]:
    percentiles = tuple(dict.fromkeys(parse_list(form.text("PERCENTILES")))) or (10.0, 50.0, 90.0)
    if len(percentiles) > 101 or not all(0 <= each <= 100 for each in percentiles):
        raise InputError(
            tr("The percentiles must be at most 101 numbers from 0 to 100."),
            tr("Give percentages, such as 5 50 95."),
        )
    return percentiles


def read_request(
    job: Job, frame: Frame, samples: Samples | None, in_depth: bool = False
) -> Request:
    """There is always a map, by default of the target polygons."""
    source, thresholds = job.inputs.optional_source("TARGETS"), read_thresholds(job)
    if source and not (job.outputs.wants("AT_TARGETS") or (source.dimension == 2 and thresholds)):
        raise InputError(
            tr("The areas above a threshold need polygons as targets, and a threshold."),
            tr("Give both, ask for the output '{name}', or clear the targets.").format(
                name=job.label("AT_TARGETS")
            ),
        )
    targets = read_targets(source, frame, job.progress) if source else None
    if targets:
        job.record(*targets.notes)
        require_few_areas(len(targets.areas), len(thresholds), job.integer("REALIZATIONS"))
    if targets and samples:
        require_overlap(samples, targets.bounds, job.label("TARGETS"))
    _read_percentiles(job)
    bounds = targets.bounds if targets and targets.areas else None
    # In depth each cell is a curve in every realization, and fifty a side fix a volume.
    area = read_map_area(job, frame, samples, bounds, 4 if in_depth else 1)
    return Request(area, targets, read_support(job))


class SimulatedMaps:
    """What a run keeps of the realizations. `unit` is that of the `field`."""

    def __init__(
        self,
        job: Job,
        request: Any,
        simulator: Simulator,
        field: str,
        unit: str,
        layers: Sequence[Layer] = (Layer(),),
    ) -> None:
        self.layers = [each.name for each in layers]
        self.job, self.request, self.simulator = job, request, simulator
        self.field, self.unit, self.thresholds = field, unit, read_thresholds(job)
        self.events, self.confidence = events_of(field, self.thresholds), read_confidence(job)
        self._zones = request.targets.areas if request.targets and self.thresholds else []
        self.areas = Areas(
            request.grid, self._zones, len(self.thresholds), simulator.count, simulator.slices
        )
        # The report shows the first realizations, even if that raster is not wanted.
        kept = min(simulator.count, MOST_REALIZATIONS if job.outputs.wants("OUTPUT") else _SHOWN)
        levels = np.r_[50 - self.confidence / 2, 50 + self.confidence / 2, _read_percentiles(job)]
        levels = (
            levels / 100 if any(map(job.outputs.wants, ("QUANTILES", "LOWER", "UPPER"))) else ()
        )
        self.summariser = Summariser(simulator, self.thresholds, levels, kept, self.areas)
        self.tile_size = simulator.tile_size(kept, request.support)
        if not request.support.is_point:
            text = tr(
                "Each cell holds the mean of the block around it. Probabilities are those of "
                "that mean, and areas count the cells where it exceeds the threshold."
            )
            job.explain(Note(text))

    def extras(self) -> dict[str, Extra]:
        """The rasters, read from the `summariser`'s results."""
        model, values, errors = self.simulator.model, palettes.VALUES, palettes.ERRORS
        swing = np.array([-3, 3]) * np.sqrt(model.variogram.sill)
        precise = needs_double_precision(model.transform.inverse(self.simulator.level + swing))

        def raster(
            title: str,
            read: Callable[[Any], np.ndarray],
            palette: palettes.Palette = values,
            bands: Sequence[str] = ("",),
            unit: str = self.unit,
        ) -> Extra:
            title = title.format(field=bare_name(self.field), level=figure(self.confidence))
            product = Product(with_unit(title, unit), palette, self._by_layer(bands))
            product = replace(product, double_precision=precise, alike=len(self.layers) > 1)
            return Extra(product, (), read)

        numbers = range(1, self.summariser.kept + 1)
        names = [tr("Realization {number}").format(number=number) for number in numbers]
        levels = [f"{figure(each)} %" for each in _read_percentiles(self.job)]
        optional = {
            "VARIANCE": raster(
                tr("{field} variance"), lambda a: a.variance, errors, unit=squared(self.unit)
            ),
            "QUANTILES": raster(
                tr("{field} quantiles"), lambda a: a.quantiles[:, 2:], bands=levels
            ),
            "LOWER": raster(tr("{field} lower {level} % limit"), lambda a: a.quantiles[:, 0]),
            "UPPER": raster(tr("{field} upper {level} % limit"), lambda a: a.quantiles[:, 1]),
        }
        extras = {
            "OUTPUT": raster(tr("{field} realizations"), lambda a: a.values, bands=names),
            "ESTIMATE": raster(tr("{field} mean"), lambda a: a.estimate),
            "STD_ERROR": raster(
                tr("{field} standard deviation"), lambda a: a.variance**0.5, errors
            ),
            **{name: each for name, each in optional.items() if self.job.outputs.wants(name)},
        }
        if self.thresholds:
            product = probability_product(self._by_layer(self.events))
            extras["PROBABILITY"] = Extra.of_probabilities(product, self.events)
        return extras

    def more_columns(self) -> dict[str, np.ndarray]:
        """Further fields of AREAS, each by zone and threshold."""
        return {}

    def _by_layer(self, bands: Sequence[str]) -> tuple[str, ...]:
        return tuple(
            ", ".join(filter(None, [band, each])) for each in self.layers for band in bands
        )

    def write_areas(self) -> None:
        """Without target polygons, volumes are given for the whole map, on its rectangle."""
        job, targets, thresholds = self.job, self.request.targets, self.thresholds
        more = self.more_columns() if thresholds else {}
        if not (self._zones or more):
            return
        zones = slice(len(self._zones) or 1)
        mapped, statistics = self.areas.mapped[zones], self.areas.statistics(self.confidence)[zones]
        shapes = [(QgsGeometry.fromRect(QgsRectangle(*self.request.grid.bounds)), list[Any]())]
        usable, own, kind = np.array([0]), None, QgsWkbTypes.Type.Polygon
        if self._zones:
            shapes = [(each.geometry(), each.attributes()) for each in targets.features]
            usable, own, kind = (
                targets.usable,
                job.inputs.source("TARGETS").fields,
                targets.wkb_type,
            )
            whole = np.array([shapes[each][0].area() for each in usable])
            cut = [targets.features[each].id() for each in usable[mapped < 0.9 * whole]]
            text = tr(
                "Polygons that the map covers only in part, and whose areas refer to that part: "
                "{count} (feature ids {ids})."
            )
            job.record(*features_warning(text, cut))
        names = [*_AREA_FIELDS, *more]
        table = np.full((len(shapes), len(thresholds), len(names)), np.nan)
        table[..., 0] = thresholds
        table[usable, :, 1] = mapped[:, None]
        table[usable, :, 2:] = np.dstack([statistics, *(each[zones] for each in more.values())])
        write_features(
            job.outputs,
            "AREAS",
            make_fields(dict.fromkeys(names, float), own),
            (
                (shape, [*attributes, *row])
                # The first threshold comes last, and so is drawn on top.
                for rows in table.transpose(1, 0, 2)[::-1]
                for (shape, attributes), row in zip(shapes, rows)
            ),
            wkb_type=kind,
            crs=self.request.area.frame.crs,
            title=tr("Share of the area above {threshold}").format(
                threshold=figure(thresholds[0], 8)
            ),
            style=styles.graduated(
                "share",
                table[..., names.index("share")],
                palettes.PROBABILITIES,
                np.linspace(0, 1, 6).tolist(),
            ),
            progress=job.progress,
        )
