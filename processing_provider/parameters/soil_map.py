"""How the boundaries of a soil map are used."""

from __future__ import annotations

from ...core.methods.soilmap.model import METHODS
from ...core.runtime import tr
from . import declare
from .covariates import covariate_parameters
from .declare import Parameter
from .table import Group


def _lines() -> list[Parameter]:
    return [
        declare.source(
            "DELINEATIONS",
            tr("Delineations"),
            tr(
                "A layer or table with unit_a, unit_b, type, d_a and d_b, which is taken as given. "
                "Pairs of units that it lacks are classified from the samples."
            ),
            [declare.TABLE],
            optional=True,
        ),
        declare.number(
            "G_THRESHOLD",
            tr("Accuracy threshold (g)"),
            tr("The widest uncertainty zone that counts as accurate. Empty: a cell's diagonal."),
            least=0,
        ),
        declare.number(
            "GAP_TOLERANCE",
            tr("Gap tolerance"),
            tr(
                "Polygons this far apart still share a boundary. Empty: a twentieth of the "
                "spacing of the samples."
            ),
            least=0,
        ),
    ]


def method_parameter(optional: bool = True) -> Parameter:
    """SOIL_METHOD. Where it is optional, to leave it empty takes the map as a covariate."""
    text = tr(
        "'Refined' uses the samples in uncertainty zones to place each boundary, and lets units "
        "borrow from each other. 'As published' leaves those samples out. The others take every "
        "boundary as sharp and exact."
    )
    titles = [tr(title) for title in METHODS.values()]
    method = declare.choice("SOIL_METHOD", tr("Method for the soil map"), text, titles)
    if optional:
        empty = tr("Empty: the units are a covariate, unless delineations are given.")
        method.setHelp(f"{text} {empty}")
        method.setDefaultValue(None)
        declare.set_flag(declare.Flag.FlagOptional, [method])
    return method


def _membership() -> Parameter:
    text = tr(
        "A band for each unit of the soil map, in the order of the labels: the probability of its "
        "soil. Targets get a field for each unit too."
    )
    return declare.raster_output("MEMBERSHIP", tr("Membership probability"), text)


# The map itself, for an algorithm that takes no other covariates.
UNITS = Group(lambda: [e for e in covariate_parameters() if e.name() in ("SOIL_MAP", "UNIT_FIELD")])
LINES = Group(_lines)
# All that kriging with a soil map adds to plain kriging.
BOUNDARIES = Group(lambda: [*_lines(), method_parameter(), _membership()])
