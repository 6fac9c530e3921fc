from __future__ import annotations

import math
from typing import Any

import numpy as np

from ....core.methods.kriging.kriger import Kriger
from ....core.parsing.numbers import parse_list
from ....core.runtime import InputError, amount, figure, tr, translatable
from ....core.surveys.design.lattice import PATTERNS
from ....core.surveys.design.layout import GridDesign, plan_grid
from ....core.surveys.design.spacing import SpacingPlan, plan_spacing
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Job
from ...parameters import declare, table
from ...parameters.common import report_output, seed_parameter
from ...parameters.grid import block_parameter
from ...parameters.positive import both_given, positive, read_one_of, read_positive
from ...parameters.samples import target_crs_parameter
from ...parameters.search import neighbours_parameter
from ...report.page import Page
from ...writing import palettes, styles
from ...writing.rasters import Preview
from ...writing.tables import stacked, write_columns
from . import parameters as design
from .design_report import add_grid
from .land import Land, access_parameters, area_parameter, read_land
from .spacing_report import add_spacings
from .variance_maps import read_variance_area, write_variance_maps
from .waypoints import numbered, write_waypoints


class SampleSpacing(Algorithm):
    identifier = "samplespacing"
    section = "design"
    hidden = True
    title = translatable("Choose the sample spacing")
    summary = translatable(
        "Use this in older scripts and models: 'Lay a sampling grid' does the same.\n\n"
        "Give a variogram and one of: a tolerable variance or standard error, a number of samples, "
        "a budget, or a spacing."
    )
    keywords = "sampling design intensity density budget precision ossfim"
    groups: tuple[table.Group, ...] = (table.MODEL,)
    without = "TREND MEAN EXTENT CLIP"
    plain = "MODEL FORMULA MAX_STD_ERROR COUNT BUDGET SAMPLE_COST MASK HECTARES"
    curves = "OUTPUT"

    def declare(self) -> list[Any]:
        return [
            area_parameter(
                tr("The polygons to be surveyed, taken together. Empty: no points are laid.")
            ),
            positive(
                "HECTARES",
                tr("Area in hectares"),
                tr("In place of polygons. A formula's distances are then in metres."),
            ),
            design.spacing_parameter(tr("Between neighbours; on a stretched grid, in the rows.")),
            design.count_parameter(
                tr("In place of the spacing: exactly this many, pairs and all.")
            ),
            *design.tolerance_parameters(),
            positive("BUDGET", tr("Budget"), tr("Needs the area and the cost of a sample.")),
            positive("SAMPLE_COST", tr("Cost of a sample"), tr("In any currency.")),
            declare.choice(
                "PATTERN",
                tr("Grid pattern"),
                tr("Triangular is slightly the most precise, and square the easiest to set out."),
                [tr(each.title).capitalize() for each in PATTERNS],
            ),
            declare.number(
                "AZIMUTH",
                tr("Azimuth of the grid"),
                tr("Degrees clockwise from north; the rows run across it. Empty: the model's."),
                least=-360,
                most=360,
            ),
            declare.number(
                "RATIO",
                tr("Ratio of the grid"),
                tr("The spacing in the rows over that along the azimuth. Empty: the model's."),
                least=0,
                most=1,
            ),
            block_parameter(),
            neighbours_parameter(),
            target_crs_parameter(),
            declare.vector_output(
                self.curves,
                tr("Variance against spacing"),
                tr("A table of the curves for the three patterns."),
                declare.TABLE,
                declare.ON_REQUEST,
            ),
            report_output(),
            declare.number_output("SPACING", tr("Spacing")),
            declare.number_output("LONG_SPACING", tr("Spacing along the azimuth")),
            declare.number_output("AZIMUTH", tr("Azimuth of the grid")),
            declare.number_output("SAMPLE_COUNT", tr("Number of samples")),
            declare.number_output("COST", tr("Cost")),
            declare.number_output("MAX_VARIANCE", tr("Greatest variance")),
            declare.number_output("MAX_STD_ERROR", tr("Greatest standard error")),
            declare.number_output("INNER_VARIANCE", tr("Greatest variance away from the edges")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        land = read_land(job) if job.inputs.optional_source("MASK") else None
        if land and read_positive(job, "HECTARES"):
            raise both_given(job, "MASK", "HECTARES")
        request = {
            **_read_goal(job),
            "model": design.read_design_model(job, land.frame if land else None),
            "pattern": job.choice("PATTERN", PATTERNS).title,
            "azimuth": job.optional_number("AZIMUTH"),
            "ratio": read_positive(job, "RATIO"),
            "block_size": job.number("BLOCK_SIZE") or None,
            "neighbours": job.optional_integer("NEIGHBOURS"),
            "progress": job.progress.part(0.3),
        }
        if land and not self.hidden:
            return _lay(job, land, request)
        _require_no_points(job, request)
        hectares = read_positive(job, "HECTARES")
        plan = plan_spacing(area=land.whole.area if land else None, hectares=hectares, **request)
        unit = plan.model.unit or ("m" if hectares else "")
        job.explain(*plan.notes)
        job.inform(plan.describe(unit))
        page = Page(job, tr("Sample spacing")) if job.outputs.wants("REPORT") else None
        _compare(job, self.curves, page, plan, unit)
        return _values(job, plan, plan.count, plan.variance, plan.variance)


class SampleGrid(SampleSpacing):
    identifier = "samplegrid"
    hidden = False
    title = translatable("Lay a sampling grid")
    summary = translatable(
        "Use this to plan a first survey: the spacing that gives a wanted precision, the precision "
        "that a budget buys, and the points to visit. Where there are samples already, use 'Add "
        "samples where they help most'.\n\n"
        "Give one goal: a spacing, a number of samples, a tolerable error or, under the advanced "
        "parameters, a budget. With a variogram the grid follows its anisotropy, and the variance "
        "to expect is mapped. Without polygons, only the spacing and its precision are found.\n\n"
        "Each parcel or zone gets its share. The points are numbered in walking order, one parcel "
        "at a time; name the output .gpx to load them into a GPS receiver."
    )
    keywords = f"{SampleSpacing.keywords} spacing systematic regular waypoints gpx gps"
    groups = table.MODEL, table.GRID
    plain = "MASK HECTARES SPACING COUNT MAX_STD_ERROR MODEL FORMULA MARGIN"
    curves = "CURVES"

    def declare(self) -> list[Any]:
        return [
            declare.vector_output(
                "OUTPUT",
                tr("Sampling points"),
                tr("With the GPX fields name, type (grid or partner) and cmt, and any parcel."),
                declare.POINTS,
            ),
            design.variance_output(
                tr("Variance"), tr("The kriging variance to expect. Made only with a model.")
            ),
            *super().declare(),
            area_parameter(
                tr("The parcels or zones, each of which gets its share. Empty: no points are laid.")
            ),
            declare.field(
                "PARCEL_FIELD",
                tr("Name of the parcels"),
                tr(
                    "Polygons of the same name are one parcel. Empty: a field that tells them "
                    "apart."
                ),
                "MASK",
                optional=True,
            ),
            declare.flag(
                "AS_ONE",
                tr("Take all polygons together"),
                tr("One grid and one walk, whatever polygon a point falls in."),
            ),
            *access_parameters(),
            declare.number(
                "PAIR_SHARE",
                tr("Close partners (%)"),
                tr(
                    "The share of samples set close to a node. About 10 helps to fit the variogram."
                ),
                0,
                least=0,
                most=50,
            ),
            declare.text(
                "PAIR_DISTANCES",
                tr("Distances of the partners"),
                tr("Separated by spaces, and used in turn. Empty: 0.1, 0.2 and 0.4 spacings."),
            ),
            declare.flag(
                "RANDOM_START",
                tr("Random start"),
                tr("Shift the grid at random, for an unbiased mean, and not for best cover."),
            ),
            seed_parameter(),
            declare.number_output("MEAN_VARIANCE", tr("Mean variance")),
        ]


def _lay(job: Job, land: Land, request: dict[str, Any]) -> dict[str, Any]:
    grid = plan_grid(
        land.open,
        pair_share=job.number("PAIR_SHARE"),
        pair_distances=parse_list(job.text("PAIR_DISTANCES")),
        random_start=job.flag("RANDOM_START"),
        seed=job.integer("SEED"),
        parcels=land.open_parcels,
        **request,
    )
    job.explain(*grid.notes)
    job.inform(grid.describe(land.frame.unit))
    if grid.plan is None and job.outputs.wants(SampleGrid.curves):
        job.warn(tr("The table of variance against spacing needs a variogram."))
    _write_points(job, land, grid)
    preview = _map_variance(job, land, grid.kriger, request["tolerance"]) if grid.kriger else None
    page = Page(job, tr("Sampling grid")) if job.outputs.wants("REPORT") else None
    if page:
        add_grid(page, land, grid, preview, job.number("SAMPLE_COST"))
    _compare(job, SampleGrid.curves, page, grid.plan, land.frame.unit)
    greatest, inner = preview and preview.maximum, grid.plan and grid.plan.variance
    values = _values(job, grid, len(grid.points), greatest, inner)
    return {**values, "MEAN_VARIANCE": preview and preview.mean}


def _compare(job: Job, name: str, page: Page | None, plan: SpacingPlan | None, unit: str) -> None:
    """Write the table of spacings to the output `name`, and end any report with them."""
    if plan and (page or job.outputs.wants(name)):
        plans, curves = plan.compare(job.progress.rest(0.05))
        write_columns(job.outputs, name, stacked(curves), title=job.label(name))
        if page:
            add_spacings(page, plan, plans, curves, unit, job.number("SAMPLE_COST"))
    if page:
        page.write()


def _read_goal(form: Form) -> dict[str, Any]:
    name, value = read_one_of(form, "SPACING", "COUNT", "MAX_VARIANCE", "MAX_STD_ERROR", "BUDGET")
    count, price = form.optional_integer("COUNT"), read_positive(form, "SAMPLE_COST")
    if name == "BUDGET" and not (count := math.floor(value / price + 1e-9) if price else 0):
        cause = tr("'{name}' cannot be turned into a spacing.").format(name=form.label(name))
        raise InputError(cause, tr("Give a cost of a sample that it covers."))
    spacing, tolerance = form.optional_number("SPACING"), design.read_tolerance(form)
    return {"spacing": spacing, "count": count, "tolerance": tolerance}


def _require_no_points(job: Job, request: dict[str, Any]) -> None:
    for name in (
        *filter(job.number, ("MARGIN", "EXCLUDE_DISTANCE", "PAIR_SHARE")),
        *filter(job.inputs.optional_source, ["EXCLUDE"]),
        *filter(job.text, ["PAIR_DISTANCES"]),
        *filter(job.flag, ["RANDOM_START"]),
    ):
        cause = tr("'{name}' needs the polygons of the area.").format(name=job.label(name))
        raise InputError(cause, tr("Give them, or leave it empty to find the spacing alone."))
    if job.declares("MARGIN") and request["model"] is None:
        cause = tr("A grid needs the polygons of the area.")
        raise InputError(cause, tr("Give them or, for the spacing alone, a variogram."))
    if job.declares("MARGIN"):
        job.inform(tr("Without the polygons of the area, no points are laid."))


def _values(
    form: Form, grid: GridDesign | SpacingPlan, count: int | None, greatest: Any, inner: Any
) -> dict[str, Any]:
    return {
        "SPACING": grid.lattice.spacing,
        "LONG_SPACING": grid.lattice.long_spacing,
        "AZIMUTH": grid.lattice.azimuth,
        "SAMPLE_COUNT": count,
        "COST": form.number("SAMPLE_COST") * (count or 0) or None,
        "MAX_VARIANCE": greatest,
        "MAX_STD_ERROR": greatest and math.sqrt(greatest),
        "INNER_VARIANCE": inner,
    }


def _write_points(job: Job, land: Land, plan: GridDesign) -> None:
    names, unit = numbered(len(plan.points)), land.frame.unit
    comments = [""] * len(names)
    for row in np.flatnonzero(plan.partner_of >= 0):
        node = plan.partner_of[row]
        east, north = plan.points[row] - plan.points[node]
        comments[row] = tr("{distance} from {name} towards {azimuth}°").format(
            distance=amount(np.hypot(east, north), unit, 3),
            name=names[node],
            azimuth=round(np.degrees(np.arctan2(east, north))) % 360,
        )
    kinds = np.where(plan.partner_of < 0, "grid", "partner")
    classes = [
        ("grid", tr("Node"), palettes.CLASSES[0]),
        ("partner", tr("Close partner"), palettes.CLASSES[1]),
    ]
    colours = styles.categorised("type", classes, 2.2) if any(comments) else None
    # Without parcels, only fields that GPX has, so that the layer can be saved as GPX as it is.
    columns = {"name": names, "type": kinds, "cmt": comments}
    if plan.parcels is not None:
        # A receiver shows the comment, but no field of ours.
        remarks = [": ".join(filter(None, each)) for each in zip(plan.parcels, comments)]
        columns.update(cmt=remarks, parcel=plan.parcels)
    write_waypoints(job, land.frame, plan.points, columns, tr("Sampling points"), colours)


def _map_variance(job: Job, land: Land, kriger: Kriger, tolerance: float | None) -> Preview:
    krigers, area = (
        {"VARIANCE": (tr("Variance to expect"), kriger)},
        read_variance_area(job, land),
    )
    preview = write_variance_maps(job, area, krigers, job.progress.rest(0.2))["VARIANCE"]
    text = tr("Variance to expect: mean {mean}, greatest {greatest}.")
    job.inform(text.format(mean=figure(preview.mean), greatest=figure(preview.maximum)))
    if tolerance and preview.maximum > 1.001 * tolerance:
        text = tr(
            "The variance exceeds the tolerance in {share} % of the area, at its edges and "
            "exclusions. Infill sampling can close those gaps."
        )
        share = (preview.bands[0] > tolerance).sum() / np.isfinite(preview.bands[0]).sum()
        job.warn(text.format(share=figure(100 * share, 2)))
    return preview
