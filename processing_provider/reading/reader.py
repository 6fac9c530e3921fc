"""Reads a layer parameter of a run as the form says, and gives each method what it needs of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core.data.mixing import mixing_notes
from ...core.methods.depth.reading import profile_names, read_depths, split_profile_notes
from ...core.parsing.account import Account, Understood, dropped
from ...core.parsing.depths import Layers, depth_columns, read_intervals, require_intervals
from ...core.parsing.roles import DATE, DEPTH, PROPERTY, names_a_sampling_day
from ...core.parsing.table import Sheet
from ...core.parsing.times import Times, read_times
from ...core.parsing.values import Property, ValueReading, read_errors, read_property
from ...core.runtime import InputError, Note, tr
from ..framework.job import Intake
from ..parameters.barriers import with_barriers
from ..parameters.covariates import read_covariate_sources
from ..parameters.limits import read_value_reading
from ..parameters.tables import read_decimal, read_depth_unit
from .covariates import CovariateSet, CovariateSources
from .frame import Frame
from .places import open_account, place_rows
from .supports import Supports
from .survey import Survey, describe_sites, make_survey
from .tables import read_table


@dataclass(frozen=True, eq=False)
class Reader:
    """The rows of the parameter `layer`, with their points in `crs`.

    A further layer is read into the `frame` of the first. Rows that are horizons have their top
    and bottom in `depths`, and the names of their `profiles`. Visits have `times`.
    """

    intake: Intake
    layer: str
    sheet: Sheet
    crs: QgsCoordinateReferenceSystem
    frame: Frame | None = None
    covariates: CovariateSources | CovariateSet | None = None
    depths: np.ndarray | None = None
    profiles: np.ndarray | None = None
    times: Times | None = None
    time_field: str = ""
    # The columns whose kinds the method keeps apart, and whether it expects samples on one line.
    apart: tuple[str, ...] = ()
    on_lines: bool = False
    # For one of many properties: only warnings are logged, and the rest kept for the report.
    quiet: bool = False

    @classmethod
    def of(
        cls, intake: Intake, layer: str = "INPUT", frame: Frame | None = None, whole: bool = False
    ) -> Reader:
        """The rows at DEPTH. Of a large layer, only `whole` reads columns that none asks for."""
        intake.announce(tr("Reading the samples"))
        covariates = read_covariate_sources(intake, read_decimal(intake))
        reader = cls(intake, layer, *read_table(intake, layer, whole), frame, covariates)
        if layer in ("INPUT", "VALIDATION") and (field := intake.text("TIME_FIELD")):
            reader = reader.in_time(field)
        elif intake.text("TIMES").strip() and not (
            intake.text("TIME_FIELD") or intake.declares("FIELDS")
        ):
            raise InputError(
                tr("Times to map are given, but not the samples' own."),
                tr("Choose the field with their date or year."),
            )
        depth = intake.text("DEPTH").strip()
        if not depth or not (layer == "INPUT" or depth_columns(reader.sheet)[0]):
            return reader
        rows = reader.layers().rows_at(reader.sheet, depth)
        text = tr("Left out, from other depths than {depth}: {count} (feature ids {rows}).")
        others = reader.sheet.ids[~rows].tolist()
        intake.record(*dropped(text, others, False, depth=depth))
        return reader.take(rows)

    def take(self, rows: np.ndarray) -> Reader:
        depths, profiles = (None if e is None else e[rows] for e in (self.depths, self.profiles))
        sheet, times = self.sheet.take(rows), self.times and self.times.take(rows)
        return replace(self, sheet=sheet, depths=depths, profiles=profiles, times=times)

    def in_time(self, field: str) -> Reader:
        """With its rows as visits. Those without a time are dropped."""
        field = self.sheet.require(field)
        times = read_times(self.sheet.entries(field))
        known = np.isfinite(times.values)
        if not known.any():
            raise InputError(
                tr("The field '{field}' holds no dates, years or numbers.").format(field=field),
                tr("Give dates such as 2024-05-17, years or plain numbers."),
            )
        text = tr("Dropped, without a readable time in '{field}': {count} (feature ids {rows}).")
        lost = dropped(text, self.sheet.ids[~known].tolist(), field=field)
        self.intake.record(*times.notes, *lost)
        return replace(self, times=times, time_field=field).take(known)

    def laid_out(self, fields: Sequence[str] = ()) -> Reader:
        """For a design whose samples may lie on one line, and which these fields describe."""
        return replace(self, apart=tuple(map(self.sheet.require, fields)), on_lines=True)

    def layers(self) -> Layers:
        found = Layers.of(self.sheet, read_depth_unit(self.intake))
        self.intake.record(*found.notes)
        return found

    def in_depth(self, top: str, bottom: str = "") -> Reader:
        """With its rows as horizons."""
        written = read_intervals(self.sheet, top, bottom, read_depth_unit(self.intake))
        require_intervals(written, self.sheet.entries(top))
        names, notes = profile_names(self.sheet, self.intake.text("PROFILE_FIELD"))
        visits = names
        if self.times:
            visits = np.array([f"{name} ({time})" for name, time in zip(names, self.times.names)])
        found = read_depths(written, visits)
        self.intake.record(*notes, *found.notes)
        depths = np.column_stack([found.top, found.bottom])
        apart = tuple(self.sheet.require(name) for name in (top, bottom) if name)
        return replace(self, depths=depths, profiles=names, apart=apart).take(
            np.isfinite(found.top)
        )

    def value_reading(self, censoring: bool = False) -> ValueReading:
        """With `censoring`, the method can use limits as inequalities."""
        return read_value_reading(self.intake, censoring)

    def survey(self, field: str = "", censoring: bool = False) -> Survey:
        """Of one property, by default FIELD."""
        intake, sheet = self.intake, self.sheet
        field = sheet.require(field or intake.text("FIELD"))
        account, reading = open_account(sheet), self.value_reading(censoring)
        # These go with FIELD, and with its namesake in a further layer; not with a co-variable.
        names = intake.text("FIELD"), intake.text("VALIDATION_FIELD") * (self.layer != "INPUT")
        main = field in map(sheet.find, names) or intake.declares("FIELDS")
        limit_field, error_field = (
            name if main and (self.layer == "INPUT" or sheet.find(name)) else ""
            for name in map(intake.text, ("LIMIT_FIELD", "ERROR_FIELD"))
        )
        found = read_property(sheet, field, reading, account, limit_field)
        if main and (unit := intake.text("UNIT").strip()):
            found = replace(found, unit=unit)
        if error_field and self.layer == "INPUT":
            found = replace(found, errors=read_errors(sheet, error_field, reading.nodata, account))
        if not main:
            # A run that reads several properties must say which lacks a value.
            account.notes = [
                e if f"'{field}'" in e.text else replace(e, text=f"{field}: {e.text}")
                for e in account.notes
            ]
        return self.survey_of(found, account)

    def places(self, field: str = "") -> Survey:
        """Every row that has a place, with zero for a value, or with a `field` of classes."""
        field = field and self.sheet.require(field)
        return self.survey_of(Property.exact(field, "", np.zeros(len(self.sheet))))

    def survey_of(self, found: Property, account: Account | None = None) -> Survey:
        """Of a property that is read or derived already, in the rows that the `account` keeps."""
        intake, account = self.intake, account or open_account(self.sheet)
        frame, points, frame_notes = place_rows(intake, self.sheet, self.crs, self.frame, account)
        supports, progress = self._supports(), intake.progress.part(0)
        survey = make_survey(
            self.sheet, found, points, frame, account, self.covariates, supports, progress
        )
        if self.depths is not None and self.profiles is not None:
            names = self.profiles[survey.index]
            survey = replace(survey, depths=self.depths[survey.index], profiles=names)
        times = self.times and self.times.take(survey.index)
        if times and self.layer == "INPUT" and (days := times.by_day(survey.sites)) is not times:
            text = tr("No site is visited twice in a day, so the time of day is not used.")
            times, account.notes = days, [*account.notes, Note(text)]
        survey = replace(survey, times=times)
        describe_sites(survey, account)
        notes = self._summary(survey), *account.notes, *self._findings(survey), *frame_notes
        (intake.explain if self.quiet else intake.record)(*notes[: len(notes) - len(frame_notes)])
        # The log names the working CRS where it is not simply the layer's.
        plain = self.crs.isValid() and self.crs == frame.crs
        (intake.explain if plain else intake.record)(*frame_notes)
        survey = replace(survey, notes=notes)
        return survey if self.frame else with_barriers(intake, survey)

    def _supports(self) -> Supports | None:
        intake = self.intake
        if self.layer != "INPUT" or not intake.declares("SUPPORTS"):
            return None
        samples, given = intake.inputs.source("INPUT"), intake.inputs.optional_source("SUPPORTS")
        if samples.dimension == 2 and given:
            raise InputError(
                tr("The samples are polygons, so they have their areas already."),
                tr("Leave '{name}' empty.").format(name=intake.label("SUPPORTS")),
            )
        if samples.dimension == 2:
            return Supports(samples, own=True)
        return Supports(given, revisited=bool(self.times)) if given else None

    def _summary(self, survey: Survey) -> Note:
        sheet, rows, sites = self.sheet, len(survey.rows), len(survey.samples)
        text = (
            tr(
                "'{layer}': {read} samples read, {dropped} dropped, {merged} merged, {used} "
                "sites used."
            )
            if self.depths is None
            else tr("'{layer}': {read} horizons read, {dropped} dropped, {used} profiles used.")
        )
        if self.times:
            text = tr("'{layer}': {read} samples read, {dropped} dropped, {used} sites used.")
        title = " – ".join(filter(None, (sheet.name, survey.field)))
        counts = {"read": len(sheet), "dropped": len(sheet) - rows, "merged": rows - sites}
        some = sheet.take(np.arange(min(len(sheet), 500)))
        names = [e for e in (depth_columns(some) if self.depths is None else self.apart) if e]
        used = {}
        if names:
            found = read_intervals(some, names[0], "".join(names[1:]), read_depth_unit(self.intake))
            used = dict.fromkeys(names, (DEPTH, found.unit * bool(np.isfinite(found.top).any())))
        used.update({self.time_field: (DATE, "")} if self.time_field else {})
        used[survey.field] = PROPERTY, survey.unit
        return Understood(
            text.format(layer=title, used=sites, **counts), False, sheet.name, sheet.described(used)
        )

    def _findings(self, survey: Survey) -> list[Note]:
        samples, notes = survey.samples, []
        if survey.field:
            dates = filter(names_a_sampling_day, survey.table.columns)
            apart = (*self.apart, self.time_field, *dates) if self.times else self.apart
            unit = read_depth_unit(self.intake)
            notes += mixing_notes(
                survey.table,
                survey.field,
                survey.rows,
                survey.sites,
                apart,
                unit,
                self.depths is None,
            )
        if survey.profiles is not None and self.intake.text("PROFILE_FIELD"):
            notes += split_profile_notes(survey.profiles, survey.sites)
        if not self.on_lines and len(samples) > 2 and samples.on_one_line:
            text = tr(
                "The samples lie on one line, so they say little about the land to either side."
            )
            notes.append(Note(text, True))
        return notes
