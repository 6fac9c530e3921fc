"""How samples are held out."""

from __future__ import annotations

from ....core import Scheme
from ....core.assessment.folds import SCHEMES
from ....core.runtime import tr
from ...framework.form import Form
from ...parameters import declare
from ...parameters.common import seed_parameter
from ...parameters.declare import Parameter
from ...parameters.table import Group


def _fold_parameters() -> list[Parameter]:
    return [
        declare.choice(
            "SCHEME",
            tr("Cross-validation"),
            tr(
                "Leave one out tests prediction at the samples' own spacing. For tracks, "
                "clusters and close pairs that is optimistic: test at the map's distances, as "
                "'Krige' does. Spatial blocks test prediction across wide gaps."
            ),
            [
                tr("Leave one out"),
                tr("Random folds (k-fold)"),
                tr("Spatial blocks"),
                tr("At the map's distances"),
            ],
        ),
        declare.number(
            "FOLDS",
            tr("Number of folds"),
            tr("For random folds and spatial blocks."),
            10,
            least=2,
            most=1000,
            whole=True,
        ),
        declare.number(
            "FOLD_BLOCK_SIZE",
            tr("Side of the spatial blocks"),
            tr("Empty: a size that gives each fold about three blocks."),
            least=0,
        ),
        seed_parameter(),
    ]


FOLDS = Group(_fold_parameters)


def read_scheme(form: Form) -> Scheme:
    side = form.optional_number("FOLD_BLOCK_SIZE") or None
    return Scheme(form.choice("SCHEME", SCHEMES), form.integer("FOLDS"), form.integer("SEED"), side)
