"""What the survey-design algorithms share: the area, the tolerance and the grid's shape."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsGeometry

from ...core.design.lattice import PATTERNS, Lattice
from ...core.design.planning import planning_model
from ...core.design.region import Region
from ...core.errors import InputError
from ...core.kriging.search import Search
from ...core.model import KrigingModel
from ...core.text import figure, tr
from ..job import Job
from ..layers.frame import Frame
from ..layers.polygons import crs_notes, projected, read_polygons, repaired, rings_of
from . import declare
from .declare import Parameter
from .model import read_given_model
from .samples import read_frame


@dataclass(frozen=True, eq=False)
class Land:
    """`whole` is the area to be mapped, and `open` the part of it where samples may be taken."""

    frame: Frame
    whole: Region
    open: Region


def area_parameter(help_text: str = "", *, optional: bool = False) -> Parameter:
    help_text = help_text or tr("The polygons to be surveyed. Several are taken together.")
    return declare.source("MASK", tr("Area"), help_text, [declare.POLYGONS], optional=optional)


def access_parameters() -> list[Parameter]:
    """MARGIN, EXCLUDE and EXCLUDE_DISTANCE."""
    return [
        positive("MARGIN", tr("Edge margin"), tr("No sample lies nearer to the area's edge.")),
        declare.source(
            "EXCLUDE",
            tr("Exclusion areas"),
            tr("Ponds, yards, pipes and the like. They get no sample, but are still mapped."),
            [declare.ANY_GEOMETRY],
            optional=True,
        ),
        positive(
            "EXCLUDE_DISTANCE",
            tr("Distance from exclusions"),
            tr("No sample lies nearer to them. Needed if they are lines or points."),
        ),
    ]


def tolerance_parameters() -> list[Parameter]:
    """MAX_VARIANCE and MAX_STD_ERROR."""
    return [
        positive(
            "MAX_VARIANCE",
            tr("Tolerable variance"),
            tr("The kriging variance to reach, on the scale of the model."),
        ),
        positive(
            "MAX_STD_ERROR",
            tr("Tolerable standard error"),
            tr("In place of the variance: its square root."),
        ),
    ]


def lattice_parameters() -> list[Parameter]:
    """PATTERN, AZIMUTH and RATIO."""
    return [
        declare.choice(
            "PATTERN",
            tr("Grid pattern"),
            tr("Triangular is slightly the most precise, and square the easiest to set out."),
            [tr(each.title).capitalize() for each in PATTERNS],
        ),
        *declare.advanced(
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
        ),
    ]


def spacing_parameter(help_text: str) -> Parameter:
    return positive("SPACING", tr("Spacing"), help_text)


def count_parameter(help_text: str) -> Parameter:
    return declare.number("COUNT", tr("Number of samples"), help_text, least=0, whole=True)


def neighbours_parameter() -> Parameter:
    help_text = tr("The samples behind each estimate; 0 for all. Empty: as many as matter.")
    parameter = declare.number(
        "NEIGHBOURS", tr("Number of neighbours"), help_text, least=0, whole=True
    )
    return declare.advanced(parameter)[0]


def grid_outputs() -> list[Parameter]:
    return [
        declare.number_output("SPACING", tr("Spacing")),
        declare.number_output("LONG_SPACING", tr("Spacing along the azimuth")),
        declare.number_output("AZIMUTH", tr("Azimuth of the grid")),
        declare.number_output("SAMPLE_COUNT", tr("Number of samples")),
        declare.number_output("MAX_VARIANCE", tr("Greatest variance")),
    ]


def grid_values(lattice: Lattice) -> dict[str, float]:
    spacings = {"SPACING": lattice.spacing, "LONG_SPACING": lattice.long_spacing}
    return {**spacings, "AZIMUTH": lattice.azimuth}


def positive(name: str, title: str, help_text: str) -> Parameter:
    return declare.number(name, title, help_text, least=0)


def read_positive(job: Job, name: str) -> float | None:
    """None if left empty. A zero is refused, so that it is not mistaken for that."""
    value = job.optional_number(name)
    if value is not None and not 1e-100 < value < 1e100:
        raise InputError(
            tr("'{name}' must be greater than zero.").format(name=job.label(name)),
            tr("Give a number, or leave it empty."),
        )
    return value


def read_one_of(job: Job, *names: str) -> tuple[str, float]:
    """The one of these numbers that is given, with its name; an empty name if none is."""
    given = [(name, value) for name in names if (value := read_positive(job, name))]
    if len(given) > 1:
        raise both_given(job, given[0][0], given[1][0])
    return given[0] if given else ("", 0.0)


def both_given(job: Job, first: str, second: str) -> InputError:
    cause = tr("Both '{first}' and '{second}' are given.")
    return InputError(
        cause.format(first=job.label(first), second=job.label(second)), tr("Clear one of them.")
    )


def read_tolerance(job: Job) -> float | None:
    name, value = read_one_of(job, "MAX_VARIANCE", "MAX_STD_ERROR")
    return (value**2 if name == "MAX_STD_ERROR" else value) or None


def read_lattice(job: Job, model: KrigingModel | None) -> Lattice:
    """The grid's shape, at a spacing of 1."""
    pattern = job.choice("PATTERN", PATTERNS)
    suited = Lattice.suiting(model.variogram, pattern) if model else Lattice(pattern)
    azimuth, ratio = job.optional_number("AZIMUTH"), read_positive(job, "RATIO")
    if suited.ratio < 1 and ratio is None:
        text = tr("The grid is stretched by the model's anisotropy: ratio {ratio}.")
        job.inform(text.format(ratio=figure(suited.ratio, 3)))
    azimuth = suited.azimuth if azimuth is None else azimuth % 180
    return replace(suited, azimuth=azimuth, ratio=ratio or suited.ratio)


def read_design_search(job: Job, elliptical: bool = False) -> Search | None:
    neighbours = job.optional_integer("NEIGHBOURS")
    return None if neighbours is None else Search(neighbours, elliptical=elliptical)


def read_design_model(job: Job, frame: Frame | None) -> KrigingModel | None:
    given = read_given_model(job, frame)
    return given and for_planning(job, given)


def for_planning(job: Job, model: KrigingModel) -> KrigingModel:
    job.inform(tr("Variogram: {formula}").format(formula=model.variogram.text(4)))
    model, notes = planning_model(model)
    job.record(*notes)
    return model


def missing_model() -> InputError:
    return InputError(
        tr("Planning for a precision needs a variogram."),
        tr("Give a model file or a formula, from an earlier survey or from similar land."),
    )


def read_land(job: Job, frame: Frame | None = None, whole: QgsGeometry | None = None) -> Land:
    """MASK, or else `whole`, less the margin and the exclusions. MASK sets the default frame."""
    frame = frame or _frame_of_mask(job)
    if whole is None:
        polygons = read_polygons(job.inputs.source("MASK"), frame, job.progress.part(0))
        job.record(*polygons.notes)
        whole = QgsGeometry.unaryUnion(polygons.geometries)
    margin = job.number("MARGIN")
    left = whole.buffer(-margin, 16) if margin else whole
    excluded = _exclusions(job, frame, whole)
    left = repaired(left.difference(excluded) if excluded else left)[0]
    if left is None:
        raise InputError(
            tr("The area is too small: the margin and the exclusions leave nothing of it."),
            tr("Use a smaller margin or fewer exclusions. Distances are in the map's units."),
        )
    land = Land(frame, Region(rings_of(whole)), Region(rings_of(left)))
    if margin or excluded:
        text = tr("The margin and the exclusions leave {share} % of the area open to sampling.")
        job.inform(text.format(share=figure(100 * land.open.area / land.whole.area, 3)))
    return land


def _frame_of_mask(job: Job) -> Frame:
    source = job.inputs.source("MASK")
    own = Frame(source.crs, source.crs, job.inputs.transform_context)
    boxes = [each.boundingBox() for each in read_polygons(source, own).geometries]
    corners = [[(b.xMinimum(), b.yMinimum()), (b.xMaximum(), b.yMaximum())] for b in boxes]
    frame, notes = read_frame(job, np.reshape(corners, (-1, 2)), source.crs)
    job.record(*notes)
    return frame


def _exclusions(job: Job, frame: Frame, whole: QgsGeometry) -> QgsGeometry | None:
    source, distance = job.inputs.optional_source("EXCLUDE"), job.number("EXCLUDE_DISTANCE")
    if source is None:
        return None
    if source.dimension != 2 and not distance:
        raise InputError(
            tr("The exclusions '{layer}' have no area.").format(layer=source.name),
            tr("Give the distance to keep from them."),
        )
    job.record(*crs_notes(source, frame))
    transform, reach = frame.transform_from(source.crs), whole.boundingBox().buffered(distance)
    parts = []
    for feature in source.features([]):
        job.progress.check()
        shape = projected(feature.geometry(), transform)
        shape = repaired(shape)[0] if source.dimension == 2 else shape
        if shape and shape.boundingBox().intersects(reach):
            # The chords of a buffer's arcs must not cut inside the distance.
            parts.append(shape.buffer(1.002 * distance, 16) if distance else shape)
    excluded = QgsGeometry.unaryUnion(parts) if parts else None
    if not excluded or not excluded.intersects(whole):
        job.warn(tr("No exclusion of '{layer}' touches the area.").format(layer=source.name))
        return None
    return excluded
