from __future__ import annotations

from typing import Any, ClassVar

import numpy as np

from ....core.farm.cleaning_rules import CleaningRules
from ....core.farm.tracks import clean_track
from ....core.parsing.loggers import SPEED, SWATH, column_called, metres_in, read_seconds
from ....core.runtime import tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...parameters import declare, table
from ...parameters.common import count_output, report_output
from ...parameters.positive import positive
from ...reading.polygons import polygons_near, read_polygons
from ...reading.reader import Reader
from ...reading.survey import Survey
from ...writing.readings import write_readings
from .cleaning_report import judge_cleaning, write_cleaning_report


class Clean(Algorithm):
    identifier = "clean"
    section = "farm"
    title = translatable("Clean yield or sensor readings")
    summary = translatable(
        "Use this on the file of a yield monitor or a towed sensor, before you map it with "
        "'Krige'.\n\n"
        "It removes stops, zeros and negatives, values out of bounds, the ends of passes, odd "
        "speeds and their jumps, overlaps and outliers. A rule that you leave empty is set from "
        "the readings, and the report says how.\n\n"
        "Each removed reading is kept in a layer of its own, with its reason."
    )
    keywords = "clean filter yield monitor editor harvest combine logger sensor track outliers"
    groups = (table.SAMPLES,)
    plain = "INPUT FIELD MINIMUM MAXIMUM PASS_START PASS_END SWATH MASK"
    helps: ClassVar = {
        "INPUT": translatable(
            "A point layer, or a table with columns of coordinates, in the order of logging."
        )
    }

    def declare(self) -> list[Any]:
        bound = tr("In the units of the field. Empty: none, but outliers are still removed.")
        cut = tr("0: none. Empty: as many as differ from the rest, on average over all passes.")
        speed = tr(
            "In the unit of the speed field; else in km/h with logging times; else as the distance "
            "between readings. Empty: from half to twice that of the pass."
        )
        return [
            declare.number("MINIMUM", tr("Least value to keep"), bound),
            declare.number("MAXIMUM", tr("Greatest value to keep"), bound),
            declare.number(
                "PASS_START", tr("Readings to cut at the start of a pass"), cut, least=0, whole=True
            ),
            declare.number(
                "PASS_END", tr("Readings to cut at the end of a pass"), cut, least=0, whole=True
            ),
            positive(
                "SWATH",
                tr("Width of the swath"),
                tr(
                    "In the unit of the working CRS. Empty: as logged, or else the distance "
                    "between passes."
                ),
            ),
            declare.source(
                "MASK",
                tr("Boundary"),
                tr("Readings outside these polygons are removed."),
                [declare.POLYGONS],
                optional=True,
            ),
            declare.flag(
                "POSITIVE",
                tr("Remove zeros and negatives"),
                tr("Untick it if they are real, as of a failed crop or a temperature."),
                True,
            ),
            declare.field(
                "SPEED_FIELD",
                tr("Speed field"),
                tr("Empty: one called speed or the like, or else the positions give it."),
                optional=True,
            ),
            declare.field(
                "CLOCK_FIELD",
                tr("Logging time"),
                tr("Seconds or times of day, for the speed, and for readings out of order."),
                optional=True,
            ),
            positive("MIN_SPEED", tr("Least speed"), speed),
            positive("MAX_SPEED", tr("Greatest speed"), speed),
            positive(
                "SPEED_CHANGE",
                tr("Greatest change of speed (%)"),
                tr("From one reading to the next. Empty: 25, or more if the speeds are noisy."),
            ),
            declare.field(
                "SWATH_FIELD",
                tr("Swath field"),
                tr(
                    "The logged width, in metres unless its name says otherwise. Empty: one called "
                    "swath, width or the like."
                ),
                optional=True,
            ),
            declare.number(
                "OVERLAP",
                tr("Greatest overlap (%)"),
                tr(
                    "Of a swath, empty or driven over before. 100: keep all. Empty: 25; but if "
                    "the swath is unknown, only if such readings prove to be low."
                ),
                least=0,
                most=100,
            ),
            declare.flag(
                "OUTLIERS",
                tr("Remove outliers"),
                tr("Those far out in the distribution, and far from their neighbours."),
                True,
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Cleaned points"),
                tr("The readings that stay, with all their fields."),
                declare.POINTS,
            ),
            declare.vector_output(
                "REMOVED",
                tr("Removed points"),
                tr(
                    "The readings that were removed from the cleaned points, with the field "
                    "'reason'."
                ),
                declare.POINTS,
                declare.IN_DIALOG,
            ),
            report_output(),
            count_output(),
            declare.number_output("REMOVED_COUNT", tr("Readings removed")),
            declare.number_output("MEAN", tr("Mean")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        # Readings at one place are not averaged here, so they may well disagree.
        survey = Reader.of(job, whole=True).laid_out([job.text("FIELD")]).survey()
        logged, speed_unit = _read_logged(job, survey)
        cleaning = clean_track(
            survey.rows, _read_rules(job), progress=job.progress.rest(0.2), **logged
        )
        job.record(*cleaning.notes)
        job.give_verdict(verdict := judge_cleaning(survey, cleaning))
        write_readings(job, survey, cleaning.reasons, "OUTPUT")
        if job.outputs.wants("REPORT"):
            write_cleaning_report(job, survey, cleaning, verdict, speed_unit)
        kept = survey.rows.values[cleaning.reasons == ""]
        return {
            "SAMPLE_COUNT": len(kept),
            "REMOVED_COUNT": len(survey.rows) - len(kept),
            "MEAN": kept.mean(),
        }


def _read_rules(intake: Intake) -> CleaningRules:
    readers: dict[str, Any] = {
        "POSITIVE OUTLIERS": intake.flag,
        "PASS_START PASS_END": intake.optional_integer,
        "MINIMUM MAXIMUM MIN_SPEED MAX_SPEED SPEED_CHANGE SWATH OVERLAP": intake.optional_number,
    }
    return CleaningRules(
        **{name.lower(): read(name) for names, read in readers.items() for name in names.split()}
    )


def _read_logged(intake: Intake, survey: Survey) -> tuple[dict[str, Any], str]:
    """What is known of each reading beside its value, and the unit of the speeds."""
    sheet, frame, metres = survey.table, survey.frame, survey.frame.metres_per_unit
    speed, swath, time = (
        sheet.require(given) if (given := intake.text(name)) else ""
        for name in ("SPEED_FIELD", "SWATH_FIELD", "CLOCK_FIELD")
    )
    logged: dict[str, Any] = {}
    unit = tr("{unit} a reading").format(unit=frame.unit).strip()
    if time:
        # So that distances over them are km/h.
        logged["times"] = read_seconds(sheet, time) / (3.6 * metres if metres else 1)
        unit = "km/h" if metres else tr("a second")
    if speed := speed or ("" if time else column_called(sheet, SPEED)):
        intake.inform(tr("The speed is that in '{field}'.").format(field=speed))
        logged["speeds"], unit = sheet.numbers(speed).values, sheet.unit(speed)
    if swath := swath or column_called(sheet, SWATH):
        intake.inform(tr("The logged swath is that in '{field}'.").format(field=swath))
        logged["widths"] = sheet.numbers(swath).values * metres_in(swath) / (metres or 1)
    if source := intake.inputs.optional_source("MASK"):
        polygons = read_polygons(source, frame, intake.progress.part(0))
        intake.record(*polygons.notes)
        found = polygons_near(survey.rows.points, dict(enumerate(polygons.geometries)))
        logged["inside"] = np.array(list(map(bool, found)))
    return logged, unit
