"""The horizons: which layers and fields hold them, and the intervals that are asked for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ....core.methods.depth.intervals import STANDARD_EDGES, intervals_between
from ....core.parsing.numbers import parse_list
from ....core.runtime import figure, tr, translatable
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...reading.reader import Reader
from ...reading.survey import Survey

INPUT_HELP = translatable(
    "A row for each horizon: points, or a table whose sites are given as the second table. "
    "Polygons are taken as profiles bulked over them."
)


def horizon_parameters(
    edges: Sequence[float] = STANDARD_EDGES, optional: bool = False
) -> list[Parameter]:
    """TOP_FIELD, BOTTOM_FIELD, DEPTHS, PROFILE_FIELD and HORIZONS."""
    return [
        declare.field(
            "TOP_FIELD",
            tr("Top of the horizon"),
            tr("Down from the surface, in cm or in its stated unit. It may hold such as 0-30 cm."),
            optional=optional,
        ),
        declare.field(
            "BOTTOM_FIELD",
            tr("Bottom of the horizon"),
            tr("Empty if the field of the top holds whole intervals. The last may be open: 100+."),
            optional=True,
        ),
        declare.text(
            "DEPTHS",
            tr("Depths of the intervals (cm)"),
            tr("Their edges, parted by spaces. Empty: {edges}, cut at the deepest horizon.").format(
                edges=" ".join(map(figure, edges))
            ),
        ),
        declare.field(
            "PROFILE_FIELD",
            tr("Name of the profile"),
            tr("Names profiles in messages and joins the two tables. Empty: a place is one."),
            optional=True,
        ),
        declare.source(
            "HORIZONS",
            tr("Second table (sites or horizons)"),
            tr(
                "Where one table has the sites and another the horizons, give either here; "
                "both need the name of the profile. The dialog lists the fields of the first "
                "table, so there give the horizons first and the sites here."
            ),
            [declare.TABLE],
            optional=True,
        ),
    ]


def read_horizons(intake: Intake, censoring: bool = False) -> Survey:
    """Of FIELD. Its `samples` are the profiles, and its `rows` the horizons that have a value."""
    reader = Reader.of(intake).in_depth(intake.text("TOP_FIELD"), intake.text("BOTTOM_FIELD"))
    return reader.survey(censoring=censoring)


def read_intervals(
    intake: Intake, deepest: float, edges: Sequence[float] = STANDARD_EDGES
) -> np.ndarray:
    """Those of DEPTHS, or else between `edges`, as far down as there are horizons."""
    asked = parse_list(re.sub(r"(?<=\d) ?[-–]|cm", " ", intake.text("DEPTHS")))
    if len(asked) == 2 * len(re.findall(r"[\d.]+ ?[-–] ?[\d.]+", intake.text("DEPTHS"))):
        if asked[1:-1:2] != asked[2::2]:
            text = tr("The depth intervals must adjoin, so the gaps between them are included.")
            intake.warn(text)
        asked = tuple(each for each, _ in groupby(asked))
    # Where one interval is usual, its bottom is enough.
    asked = (0, *asked) if (len(asked), len(edges)) == (1, 2) else asked
    intervals, notes = intervals_between(asked or edges, deepest, bool(asked))
    intake.record(*notes)
    if intervals[-1, 1] <= 3 < deepest / 5:
        intake.warn(tr("The intervals end within 3 cm of the surface. Are they given in metres?"))
    return intervals
