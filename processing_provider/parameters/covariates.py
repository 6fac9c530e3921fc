"""What else is known of the land, and how it is used."""

from __future__ import annotations

import json
from contextlib import suppress

from ...core.parsing.documents import read_file
from ...core.runtime import InputError, SoilKrigeError, tr
from ..framework.form import Form
from ..reading.covariates import CovariateSources
from . import declare
from .declare import Parameter


def linear_covariates_parameter() -> Parameter:
    """COVARIATES, for a method that does not learn."""
    help_text = tr(
        "Rasters on which the values depend linearly, for kriging with external drift. "
        "The first band of each is read, in the cell that holds the point."
    )
    return declare.rasters("COVARIATES", tr("Covariate rasters"), help_text)


def covariate_parameters(soil_map: bool = True) -> list[Parameter]:
    """COVARIATES, CLASS_COVARIATES, SOIL_MAP, UNIT_FIELD, COVARIATE_FIELDS and COVARIATE_USE."""
    units = [
        declare.source(
            "SOIL_MAP",
            tr("Soil map"),
            tr("Polygons of soil, rock or land use, in any CRS, whose units may differ in level."),
            [declare.POLYGONS],
            optional=True,
        ),
        declare.field(
            "UNIT_FIELD",
            tr("Unit field"),
            tr("Names each polygon's unit. Polygons with the same label are one unit."),
            "SOIL_MAP",
            optional=True,
        ),
    ]
    return [
        declare.rasters(
            "COVARIATES",
            tr("Covariate rasters"),
            tr(
                "Terrain, imagery or any other numbers, in any resolution and CRS. Every band is "
                "read, and used as far as it helps; useless ones do no harm."
            ),
        ),
        declare.rasters(
            "CLASS_COVARIATES",
            tr("Class rasters"),
            tr("Rasters whose values are codes, such as of geology or land use."),
        ),
        *(units if soil_map else ()),
        declare.field(
            "COVARIATE_FIELDS",
            tr("Covariate fields"),
            tr(
                "Fields, of numbers or classes, that the samples and the targets both have. "
                "A raster map cannot use them."
            ),
            optional=True,
            several=True,
        ),
        declare.choice(
            "COVARIATE_USE",
            tr("Use of covariates"),
            tr(
                "Automatic learns their effects, of whatever shape. It is a linear drift with "
                "a formula or a linear model file, and with plain rasters if a trend, a known "
                "mean, a fitting method or fixed parameters are set."
            ),
            [tr("Automatic"), tr("Linear drift on each first band")],
        ),
    ]


def read_covariate_sources(form: Form, decimal: str | None, units: bool = True) -> CovariateSources:
    """Without `units`, SOIL_MAP is no covariate, since the algorithm has its own use for it."""
    rasters = tuple(form.inputs.rasters.get("COVARIATES", ()))
    if not form.declares("CLASS_COVARIATES"):
        return CovariateSources(rasters)
    classes = tuple(form.inputs.rasters.get("CLASS_COVARIATES", ()))
    fields = tuple(dict.fromkeys(form.fields("COVARIATE_FIELDS")))
    soil_map = form.inputs.optional_source("SOIL_MAP") if units else None
    if form.text("FIELD") in fields:
        raise InputError(
            tr("The field '{field}' is both mapped and a covariate.").format(
                field=form.text("FIELD")
            ),
            tr("Untick it among the covariate fields."),
        )
    linear = _is_linear(form, plain=not (classes or soil_map or fields))
    unit_field, nodata = form.text("UNIT_FIELD"), form.optional_number("NODATA")
    return CovariateSources(rasters, classes, soil_map, unit_field, fields, linear, decimal, nodata)


def _is_linear(form: Form, plain: bool) -> bool:
    """`plain` says that there are only rasters of numbers."""
    if not form.declares("COVARIATE_USE"):
        return False
    if form.choice("COVARIATE_USE", (False, True)) or form.text("FORMULA").strip():
        return True
    if form.text("MODEL"):
        return not model_file_has(form, "learning", "learnt")
    # These describe one drift and its variogram, which learning would replace.
    trend, method = form.choice("TREND", range(4)), form.choice("FIT_METHOD", range(3))
    textbook = trend > 1 or method or form.text("FIXED").strip()
    return form.optional_number("MEAN") is not None or bool(plain and textbook)


def model_file_has(form: Form, *keys: str) -> bool:
    """Whether MODEL, of whatever kind, sets one of these entries, which say how to read inputs."""
    # What is wrong with the file is said when the model is read.
    with suppress(SoilKrigeError, ValueError, AttributeError, TypeError, RecursionError):
        document = json.loads(read_file(form.text("MODEL")))
        return any(each.get(key) for each in document.get("models", [document]) for key in keys)
    return False


def local_variance_parameter() -> Parameter:
    return declare.choice(
        "LOCAL_VARIANCE",
        tr("Errors that follow the land"),
        tr(
            "Widens the variance where nearby samples are badly predicted, and narrows it "
            "elsewhere; the estimates stay. Automatic does so on evidence; with a model file it "
            "means the file's own, and with a formula or a linear drift off."
        ),
        [tr("Automatic"), tr("Off"), tr("On")],
    )
