"""Content, bulk density and stones: which fields hold them, and in what units."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterEnum

from ....core.methods.depth.intervals import interval_name
from ....core.methods.stock.cores import CONTENT_UNITS, USUAL_DENSITY
from ....core.parsing import depths
from ....core.parsing.account import Account, Caveat
from ....core.parsing.limits import negative_limits
from ....core.parsing.numbers import without_code
from ....core.parsing.times import Times
from ....core.parsing.units import mass_share
from ....core.runtime import InputError, figure, tr
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...parameters.samples import require_overlap
from ...reading.reader import Reader
from ...reading.survey import Survey
from .horizons import read_intervals

EDGES, UNIT = (0.0, 30.0), "t/ha"
_CARBON = re.compile(
    r"(?<![a-z])(s?oc|toc|c|c_?org|org_?c|s?om|humus)(?![a-z])|carbon|organic", re.I
)
# A topsoil with under this many g/kg of carbon is a desert's.
_LEAST_CARBON = 4.0
# More impossible values than this share of the rows are no slips, but a wrong unit.
_MOST_SLIPS = 0.1


def weighing_parameters() -> list[Parameter]:
    """CONTENT_UNIT, DENSITY_FIELD, STONES_FIELD and DENSITY."""
    unit = QgsProcessingParameterEnum(
        "CONTENT_UNIT", tr("Unit of the content"), list(CONTENT_UNITS), optional=True
    )
    return [
        declare.explained(
            unit,
            tr("By mass of the dry fine earth. Empty: as the table says, or else g/kg."),
        ),
        declare.field(
            "DENSITY_FIELD",
            tr("Bulk density (g/cm³)"),
            tr(
                "Of the fine earth. It may be blank in many rows. Without it a density is assumed, "
                "and the stock is only a rough figure."
            ),
            optional=True,
        ),
        declare.field(
            "STONES_FIELD",
            tr("Stones (% of the volume)"),
            tr("Empty: none. Where rock ends a profile, add a horizon with 100."),
            optional=True,
        ),
        declare.number(
            "DENSITY",
            tr("Assumed bulk density (g/cm³)"),
            tr("Used only if none was measured."),
            USUAL_DENSITY,
            least=0,
        ),
    ]


def earlier_parameters() -> list[Parameter]:
    """EARLIER_INPUT, and its fields where their names differ."""
    differing = tr("Needed only if its name differs from that of the samples' field.")
    return [
        declare.source(
            "EARLIER_INPUT",
            tr("Earlier survey"),
            tr("Its horizons, at the same sites or at others, for the change since then."),
            [declare.TABLE],
            optional=True,
        ),
        *(
            declare.field(name, title, differing, "EARLIER_INPUT", optional=True)
            for name, title in (
                ("EARLIER_FIELD", tr("Content in the earlier survey")),
                ("EARLIER_DENSITY_FIELD", tr("Bulk density in the earlier survey")),
            )
        ),
    ]


@dataclass(frozen=True, eq=False)
class Weighed(Survey):
    """The survey of the content, with what `fit_stock` takes of it and of any `earlier` one."""

    cores: tuple[Any, ...] = ()
    earlier: tuple[Any, ...] | None = None
    # With a field of the time: the `cores` of each survey, their times, and those to be mapped.
    series: tuple[list[tuple[Any, ...]], Times, Times] | None = None

    @property
    def repeated(self) -> bool:
        return bool(self.earlier or (self.series and len(self.series[2].values) > 1))


def read_weighed(intake: Intake) -> Weighed:
    fields = [intake.text(name) for name in ("FIELD", "DENSITY_FIELD", "STONES_FIELD")]
    reader = _in_depth(Reader.of(intake))
    unit = _read_unit(intake, reader, fields[0], "g/kg")
    surveys = _read(reader, fields, unit)
    survey, cores = surveys[0], _cores(intake, surveys, unit)
    richest = np.quantile(survey.rows.values, 0.75)
    stated = survey.unit or intake.text("CONTENT_UNIT")
    if not stated and _CARBON.search(survey.field) and richest < _LEAST_CARBON:
        text = tr("Most horizons have under {value} g/kg, which is little for carbon. Is it in %?")
        intake.warn(text.format(value=figure(richest, 2)))
    stock = replace(survey, field=tr("{field} stock").format(field=survey.name), unit=UNIT)
    earlier, series = _read_earlier(intake, survey, unit), _read_series(intake, surveys, unit)
    return Weighed(**vars(stock), cores=cores, earlier=earlier, series=series)


def _read_series(intake: Intake, surveys: list[Any], unit: str) -> Any:
    times, asked = surveys[0].times, intake.text("TIMES").strip()
    if times is None:
        return None
    if intake.inputs.optional_source("EARLIER_INPUT"):
        raise InputError(
            tr("With a date or year, all surveys must be in the one table."),
            tr("Leave the earlier survey or the field of the time empty."),
        )
    cores = [_cores(intake, surveys, unit, each) for each in times.distinct.values]
    return cores, times.distinct, (times.read(asked) if asked else times).distinct


def _cores(intake: Intake, surveys: list[Any], unit: str, time: Any = None) -> tuple[Any, ...]:
    """The content, the density, the stones and the unit; by default of all times."""
    rows = (each and (time is None or each.times.values == time) for each in surveys)
    content, density, stones = (
        (each.horizons if time is None else each.horizons.take(own)) if np.any(own) else None
        for each, own in zip(surveys, rows)
    )
    return content, density or intake.number("DENSITY"), stones, unit


def _read_earlier(intake: Intake, survey: Survey, unit: str) -> tuple[Any, ...] | None:
    if intake.inputs.optional_source("EARLIER_INPUT") is None:
        if intake.text("EARLIER_FIELD") or intake.text("EARLIER_DENSITY_FIELD"):
            raise InputError(
                tr("A field of the earlier survey is chosen, but not its layer."),
                tr("Choose the earlier survey. It may be the same layer as the later one."),
            )
        return None
    content, density = intake.text("EARLIER_FIELD") or survey.field, intake.text("DENSITY_FIELD")
    reader = replace(Reader.of(intake, "EARLIER_INPUT", survey.frame), covariates=None)
    if not reader.sheet.find(density):
        density = ""
    fields = [content, intake.text("EARLIER_DENSITY_FIELD") or density, intake.text("STONES_FIELD")]
    # A choice of unit is for both surveys, unless the earlier one states its own.
    stated = reader.sheet.unit(content)
    unit = stated if mass_share(stated) else unit
    others = _read(_in_depth(reader), fields, unit)
    require_overlap(survey.samples, others[0].samples.bounds, intake.label("EARLIER_INPUT"))
    return _cores(intake, others, unit)


def read_edges(intake: Intake, deepest: float = np.inf) -> list[float]:
    """Those of DEPTHS, as far down as there are horizons."""
    intervals = read_intervals(intake, deepest, EDGES)
    return [intervals[0, 0], *intervals[:, 1]]


def _in_depth(reader: Reader) -> Reader:
    """By the chosen fields, else by the table's own intervals, else over the stock's depth."""
    intake, sheet = reader.intake, reader.sheet
    if top := intake.text("TOP_FIELD"):
        return reader.in_depth(top, intake.text("BOTTOM_FIELD"))
    top, bottom = depths.depth_columns(sheet)
    if (
        top
        and not intake.text("BOTTOM_FIELD")
        and np.isfinite(depths.read_intervals(sheet, top, bottom).bottom).any()
    ):
        text = tr("No depth fields are given, so the depths are those in {fields}.")
        intake.inform(text.format(fields=", ".join(f"'{each}'" for each in (top, bottom) if each)))
        return reader.in_depth(top, bottom)
    spans = np.tile(_sampled_interval(intake, reader.layers().apart), (len(sheet), 1))
    return replace(reader, depths=spans, profiles=np.char.add("#", sheet.ids.astype(str)))


def _read(reader: Reader, fields: list[str], unit: str) -> list[Any]:
    """The surveys of the content, and of any density and stones."""
    most = 1 / (mass_share(unit) or 1.0)
    reader = _without_slips(_without_slips(reader, fields[0], most), fields[2], 100)
    survey = reader.survey(fields[0], censoring=True)
    reader = replace(reader, frame=survey.frame, covariates=survey.covariates)
    return [survey, *(reader.survey(name, True) if name else None for name in fields[1:])]


def _without_slips(reader: Reader, field: str, most: float) -> Reader:
    """Drops the odd row with more than the whole soil, or with stones below none."""
    if not field:
        return reader
    values = without_code(reader.sheet.numbers(field), reader.value_reading(True).nodata).values
    # A negative content may stand for a detection limit.
    limits = negative_limits(reader.sheet.numbers(field), False)
    odd, account = (
        (values > most * (1 + 1e-9)) | ((values < 0) & ~limits),
        Account(reader.sheet.ids),
    )
    if not 0 < odd.sum() <= max(1, _MOST_SLIPS * np.isfinite(values).sum()):
        return reader
    text = tr("Dropped, '{field}' is impossible, such as {value}")
    account.drop(odd, text.format(field=field, value=figure(values[odd][0])), True)
    reader.intake.record(*account.notes)
    return reader.take(account.kept)


def _sampled_interval(intake: Intake, layered: bool) -> np.ndarray:
    interval, *others = read_intervals(intake, np.inf, EDGES)
    if (
        others
        or layered
        or intake.text("BOTTOM_FIELD")
        or intake.inputs.optional_source("HORIZONS")
    ):
        raise InputError(
            tr("The field with the top of the horizons is not given."),
            tr("Choose it. Only samples that all span one interval can do without."),
        )
    text = tr("No depth fields are given, so every sample is taken to span {interval}.")
    say = intake.inform if intake.text("DEPTHS") else intake.warn
    say(text.format(interval=interval_name(*interval)))
    return interval


def _read_unit(intake: Intake, reader: Reader, field: str, assumed: str) -> str:
    """That of the content, as a share of the soil's mass."""
    stated = reader.sheet.unit(field)
    facts = {"field": reader.sheet.require(field), "unit": stated}
    if intake.text("CONTENT_UNIT"):
        chosen = intake.choice("CONTENT_UNIT", [*CONTENT_UNITS])
        if stated and not np.isclose(mass_share(stated) or 0, CONTENT_UNITS[chosen], atol=0):
            text = tr("'{field}' is read as {chosen}, though the table says {unit}.")
            intake.warn(text.format(chosen=chosen, **facts))
        stated = chosen
    elif not stated:
        text = tr(
            "No unit is known for '{field}', so it is assumed to be {assumed}. If it is not, the "
            "stocks are wrong: set 'Unit of the content'."
        )
        headline = tr("The content is assumed to be in {assumed}.").format(assumed=assumed)
        intake.record(Caveat(text.format(assumed=assumed, **facts), True, headline))
        return assumed
    elif not mass_share(stated):
        raise InputError(
            tr("'{field}' is in {unit}, which is not a share of the soil's mass.").format(**facts),
            tr("Convert it to g/kg, % or mg/kg, and choose that as the unit of the content."),
        )
    intake.inform(tr("The content is read as {unit}.").format(unit=stated))
    return stated
