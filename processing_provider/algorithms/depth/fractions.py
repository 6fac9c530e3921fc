"""Sand, silt and clay: which fields hold them, and how to read them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....core.data.samples import Samples
from ....core.methods.depth.horizons import Horizons
from ....core.methods.texture.closure import closed
from ....core.parsing.account import Dropped
from ....core.parsing.values import Property, read_property
from ....core.runtime import InputError, tr
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...reading.places import open_account
from ...reading.reader import Reader
from ...reading.survey import Survey

_FIELDS = ("SAND_FIELD", "SILT_FIELD", "CLAY_FIELD")


def fraction_parameters() -> list[Parameter]:
    help_text = tr("In %, g/kg or shares of 1. Any two of the three fractions are enough.")
    titles = tr("Sand"), tr("Silt"), tr("Clay")
    return [declare.field(*each, help_text, optional=True) for each in zip(_FIELDS, titles)]


@dataclass(frozen=True, eq=False)
class Textures(Survey):
    """`fractions` sum to 100, and go with the `rows`."""

    fractions: np.ndarray = None  # type: ignore[assignment]

    @property
    def located(self) -> Samples | Horizons:
        return self.rows if self.depths is None else self.horizons


def read_textures(reader: Reader) -> Textures:
    intake = reader.intake
    names, top = _read_names(intake), intake.text("TOP_FIELD")
    if top:
        reader = reader.in_depth(top, intake.text("BOTTOM_FIELD"))
    sheet, reading = reader.sheet, reader.value_reading()
    account, fractions = open_account(sheet), np.full((len(sheet), 3), np.nan)
    for column, name in zip(fractions.T, names):
        if name and any(entry is not None for entry in sheet.entries(name)):
            # A row may lack one fraction, which is then the rest.
            own = open_account(sheet)
            column[:] = read_property(sheet, name, reading, own).values
            account.notes += [e for e in own.notes if e.warning or not isinstance(e, Dropped)]
    kept = account.kept
    sand, silt, clay = (each[kept] if name else None for each, name in zip(fractions.T, names))
    fractions[kept], notes = closed(sand, silt, clay, sheet.ids[kept])
    account.notes += notes
    account.kept &= np.isfinite(fractions[:, 0])
    first = next(at for at, name in enumerate(names) if name)
    survey = reader.survey_of(
        Property.exact(sheet.require(names[first]), "%", fractions[:, first]), account
    )
    if not top and len(survey.rows) > len(survey.samples):
        intake.inform(tr("If the rows at a place are horizons, give the fields of their depths."))
    return Textures(**vars(survey), fractions=fractions[survey.index])


def _read_names(intake: Intake) -> list[str]:
    names = [intake.text(each) for each in _FIELDS]
    given = [*filter(None, names)]
    if len(given) < 2:
        raise InputError(
            tr("Texture needs at least two of sand, silt and clay, for the same samples."),
            tr("Give two or three of them."),
        )
    for name in set(given) & set(intake.fields("COVARIATE_FIELDS")):
        raise InputError(
            tr("The field '{field}' is both mapped and a covariate.").format(field=name),
            tr("Untick it among the covariate fields."),
        )
    by_depth = any(map(intake.text, ("BOTTOM_FIELD", "DEPTHS")))
    if not intake.text("TOP_FIELD") and (by_depth or intake.inputs.optional_source("HORIZONS")):
        raise InputError(
            tr("Depths are asked for, but no field gives the top of each horizon."),
            tr("Choose that field, or clear the bottom, the depths and the second table."),
        )
    return names
