"""Fields drawn from a model alone. With no samples to read, fit or validate, it is no mapper."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.methods.kriging.given import bounds_notes
from ....core.methods.simulation.predictor import count_notes, unconditional_model
from ....core.methods.simulation.simulator import Simulator
from ....core.runtime import InputError, Progress, figure, tr
from ...framework.job import Job
from ...parameters.fitting import read_fit_options
from ...parameters.grid import no_area_to_map
from ...reading.frame import Frame
from ...reading.places import read_frame
from ...reading.polygons import bounds_of
from ...report.page import Page
from ...report.sections import add_model_table
from ...writing.rasters import write_rasters
from .simulation_maps import SimulatedMaps, read_request
from .simulation_report import add_realizations, add_reproduction, simulation_methods


def simulate_without_samples(job: Job) -> dict[str, Any]:
    needy = ("BARRIERS", "VALIDATION", "SUPPORTS", "SOIL_MAP")
    given = [name for name in needy if job.inputs.optional_source(name)]
    given += ["CLASS_COVARIATES"] * bool(job.inputs.rasters.get("CLASS_COVARIATES"))
    given += job.given(("DEPTHS", "DENSITY"))
    if given := given + ["AT_TARGETS"] * job.outputs.wants("AT_TARGETS"):
        raise InputError(
            tr("'{name}' needs samples, and there are no samples.").format(
                name=job.label(given[0])
            ),
            tr("Give the samples, or leave it out."),
        )
    frame = _frame(job)
    options = read_fit_options(job)
    model, notes = unconditional_model(
        replace(options, unit=frame.unit, metres_per_unit=frame.metres_per_unit)
    )
    request: Any = read_request(job, frame, None)
    simulator = Simulator(model, request.grid, job.integer("REALIZATIONS"), job.integer("SEED"))
    job.record(*notes, *bounds_notes(model.transform))
    job.inform(tr("Variogram: {formula}").format(formula=model.variogram.text(4)))
    text = tr("The fields vary about {mean} on the model's scale. 'Known mean' sets that level.")
    job.inform(f"{simulator.describe()} {text.format(mean=figure(model.mean or 0.0))}")
    job.outputs.write_text("OUTPUT_MODEL", model.to_json())
    maps = SimulatedMaps(job, request, simulator, model.field or "z", "")
    job.record(*count_notes(simulator.count, maps.thresholds))
    extras = maps.extras()

    def work(points: np.ndarray, part: Progress) -> dict[str, np.ndarray]:
        found = maps.summariser(points, request.support, part)
        return {name: each.read(found) for name, each in extras.items()}

    products = {name: each.product for name, each in extras.items()}
    previews = write_rasters(
        job.outputs, request.area, work, products, job.progress.rest(), maps.tile_size
    )
    maps.write_areas()
    if job.outputs.wants("REPORT"):
        page = Page(job, tr("{field}: unconditional simulation").format(field=maps.field), "")
        add_realizations(page, maps, previews, None)
        page.fold()
        add_reproduction(page, maps, previews["OUTPUT"])
        add_model_table(page, model.variogram, frame.unit)
        formula = tr("The variogram model was {formula}.").format(formula=model.variogram.text(4))
        page.write(" ".join([*simulation_methods(maps), formula]))
    return {"FITTED_FORMULA": str(model.variogram), "SAMPLE_COUNT": 0}


def _frame(job: Job) -> Frame:
    polygons = job.inputs.optional_source("MASK") or job.inputs.optional_source("TARGETS")
    bounds, crs = job.inputs.extents.get("EXTENT", (None, QgsCoordinateReferenceSystem()))
    boxes = [] if bounds is None else [bounds]
    if polygons and not crs.isValid():
        boxes = [bounds_of(each.geometry()) for each in polygons.features([]) if each.hasGeometry()]
        crs = polygons.crs
    if not boxes or not np.isfinite(boxes).all():
        raise no_area_to_map()
    crs = crs if crs.isValid() else job.inputs.systems.get("TARGET_CRS", crs)
    frame, notes = read_frame(job, np.reshape(boxes, (-1, 2)), crs)
    job.record(*notes)
    return frame
