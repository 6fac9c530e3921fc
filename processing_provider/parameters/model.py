"""A model that is given, as a file or a formula, and the file that is saved."""

from __future__ import annotations

from ...core.runtime import tr
from . import declare
from .declare import Parameter


def given_model_parameters() -> list[Parameter]:
    """MODEL and FORMULA."""
    return [
        declare.json_file(
            "MODEL",
            tr("Model file"),
            tr("A model saved by SoilKrige. Its distances are converted to the working unit."),
        ),
        declare.text(
            "FORMULA",
            tr("Variogram formula"),
            tr(
                "In place of a model file, such as nugget(0.05) + spherical(0.59, 897) or "
                "exponential(0.5, 300, azimuth=30, ratio=0.4): each structure's own sill, then its "
                "range in the working unit."
            ),
        ),
    ]


def mean_parameter() -> Parameter:
    text = tr("The mean of the field, in its own units, for simple kriging. Usually left empty.")
    return declare.number("MEAN", tr("Known mean"), text)


def model_output(made: str = declare.IN_DIALOG) -> Parameter:
    return declare.file_output(
        "OUTPUT_MODEL",
        tr("Model file"),
        tr("The model that was used, to give to other runs."),
        made=made,
    )
