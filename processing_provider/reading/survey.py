"""One property of a table, as samples in the working CRS."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.data.samples import Samples, merge_coincident
from ...core.data.thresholds import on_their_sides
from ...core.methods.depth.horizons import Horizons
from ...core.parsing.account import Account
from ...core.parsing.table import Sheet
from ...core.parsing.times import Times
from ...core.parsing.units import bare_name, with_unit
from ...core.parsing.values import Property
from ...core.runtime import InputError, Note, Progress, figure, tr
from .covariates import CovariateSet, CovariateSources
from .frame import Frame
from .supports import Supports, with_supports


@dataclass(frozen=True, eq=False)
class Survey:
    """`samples` has a row for each site, and `rows` one for each usable point before averaging.

    With `rows` go their `sites`, their `table` with every column, their `index` among the rows
    that were read, and whether they are `censored` (below a detection limit) or `capped` (above an
    upper one). Horizons also have their `depths`, top and bottom, and their `profiles`' names.
    """

    samples: Samples
    rows: Samples
    sites: np.ndarray
    table: Sheet
    index: np.ndarray
    censored: np.ndarray
    capped: np.ndarray
    frame: Frame
    layer: str
    field: str
    covariates: CovariateSet | None
    notes: tuple[Note, ...] = ()
    # Of the values, such as mg/l; empty if unknown. That of distances is `frame.unit`.
    unit: str = ""
    # For each row that lies below a detection limit, that limit.
    limits: np.ndarray | float = np.nan
    # Whether limits were read as inequalities.
    censors: bool = False
    depths: np.ndarray | None = None
    profiles: np.ndarray | None = None
    # Of the rows, in repeated surveys.
    times: Times | None = None

    @property
    def horizons(self) -> Horizons:
        """The rows, with all that is known of them."""
        if self.depths is None:
            raise InputError(tr("The field with the top of the horizons is not given."))
        return Horizons.of(self.rows, self.depths[:, 0], self.depths[:, 1], self.profiles)

    @property
    def repeated(self) -> bool:
        return self.times is not None

    @property
    def detection_limits(self) -> np.ndarray:
        """For each site whose samples all lie below a detection limit, that limit; else NaN."""
        limits = self.limits + np.zeros(len(self.sites))
        return np.bincount(self.sites, limits) / np.bincount(self.sites)

    @property
    def name(self) -> str:
        """Of the field, without a unit."""
        return bare_name(self.field)

    def title(self, template: str = "{field}", power: int = 1) -> str:
        """With the field's name filled in, and the unit after it: 'K estimate (mg/l)'."""
        text = template.format(field=self.name)
        return (
            with_unit(text, self.unit) if power == 1 or not self.unit else f"{text} ({self.unit})²"
        )


def make_survey(
    sheet: Sheet,
    found: Property,
    points: np.ndarray,
    frame: Frame,
    account: Account,
    covariates: CovariateSources | CovariateSet | None,
    supports: Supports | None,
    progress: Progress,
) -> Survey:
    """Of the rows that the `account` keeps, which gets the notes. `points` are in the `frame`."""
    covariates, known = _read_covariates(covariates, frame, points, sheet, account)
    kept = account.kept
    errors = None if found.errors is None else found.errors[kept]
    censoring = (found.above.astype(int) - found.below)[kept] if found.censored else None
    rows = Samples(
        points[kept], found.values[kept], errors, ids=sheet.ids[kept], censoring=censoring, **known
    )
    if supports:
        rows, notes = with_supports(rows, supports, frame, progress)
        account.notes += notes
    samples, sites = merge_coincident(rows)
    return Survey(
        samples,
        rows,
        sites,
        sheet.take(kept),
        np.flatnonzero(kept),
        found.below[kept],
        found.above[kept],
        frame,
        sheet.name,
        found.field,
        covariates,
        unit=found.unit,
        limits=found.limits[kept],
        censors=found.censored,
    )


def describe_sites(survey: Survey, account: Account) -> None:
    def mention(sites: np.ndarray, text: str, warn: bool) -> None:
        rows = np.zeros(len(account.kept), dtype=bool)
        rows[survey.index] = sites[survey.sites]
        account.mention(rows, text, warn)

    if survey.depths is None and survey.times is None:
        mention(np.bincount(survey.sites) > 1, tr("Coincident, averaged at their site"), False)
    text = tr("Far from the main survey, kept but left out of the fit and the default extent")
    mention(survey.samples.strays, text, True)


def _read_covariates(
    wanted: CovariateSources | CovariateSet | None,
    frame: Frame,
    points: np.ndarray,
    sheet: Sheet,
    account: Account,
) -> tuple[CovariateSet | None, dict[str, Any]]:
    """Also their values at the rows that remain, as an argument of `Samples`."""
    if not wanted:
        return None, {}
    rows = np.flatnonzero(account.kept)
    table = sheet.take(account.kept)
    columns = {name: table.attributes(name) for name in wanted.fields}
    if isinstance(wanted, CovariateSources):
        wanted = CovariateSet(wanted, frame, points[rows], columns)
    found = wanted.table(points[rows], columns)
    account.notes += wanted.notes
    gaps = np.zeros((len(points), len(found.names)), dtype=bool)
    gaps[rows] = np.isnan(found.rows)
    if wanted.sources.linear:
        for name, each in zip(found.names, gaps.T):
            account.drop(each, tr("Dropped, where '{name}' has no value").format(name=name), True)
    elif gaps[rows].all():
        account.kept[:] = False
    account.require_some(
        tr("The covariates do not cover the samples."), tr("Check their extent and their CRS.")
    )
    linear = {"covariates": found.rows[account.kept[rows]]}
    return wanted, linear if wanted.sources.linear else {"table": found}


def require_detections(survey: Survey) -> None:
    """For a method that fits a model, which limits alone cannot give."""
    if survey.censored.all():
        raise InputError(
            tr("'{field}' is wholly non-detects: all {count} results are below {limit}.").format(
                field=survey.field, count=len(survey.rows), limit=figure(np.max(survey.limits))
            ),
            tr("There is no pattern to map. Report it as below the detection limit."),
        )


def at_thresholds(survey: Survey, thresholds: Sequence[float]) -> tuple[Survey, list[Note]]:
    """With the values at a threshold on their right side of it."""
    values, notes = on_their_sides(survey.rows.values, survey.capped, thresholds)
    if (values != survey.rows.values).any():
        rows = replace(survey.rows, values=values)
        survey = replace(survey, rows=rows, samples=merge_coincident(rows)[0])
    return survey, notes
