from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from ....core import Predictor, Progress, Samples, fit_stock
from ....core.data.table import rows_in
from ....core.methods.stock.series import fit_stock_series
from ....core.runtime import tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import declare, table
from ...parameters.fitting import read_fit_options
from ...parameters.search import read_search
from ...report import repeated
from ...report.page import Page
from ...writing.changes import step_through_time
from ...writing.delivery import Request, Results
from ...writing.extras import Extra
from . import stock_report
from .horizons import INPUT_HELP, horizon_parameters
from .stock_inputs import (
    EDGES,
    Weighed,
    earlier_parameters,
    read_edges,
    read_weighed,
    weighing_parameters,
)
from .stock_outputs import change_extras, change_outputs, hectares_of, whole_land

# The value outputs, all of the whole land and depth: the title, and the column in t/ha.
_TOTALS = {
    "TOTAL": (translatable("Total (t)"), "estimate"),
    "TOTAL_LOWER": (translatable("Lower limit of the total (t)"), "lower"),
    "TOTAL_UPPER": (translatable("Upper limit of the total (t)"), "upper"),
    "TOTAL_CHANGE": (translatable("Change of the total (t)"), "change"),
    "CHANGE_LOWER": (translatable("Lower limit of the change (t)"), "change_lo"),
    "CHANGE_UPPER": (translatable("Upper limit of the change (t)"), "change_hi"),
    "DETECTABLE": (translatable("Smallest detectable change (t)"), "change_mdc"),
}


class Stock(Mapper):
    identifier = "stock"
    section = "depth"
    title = translatable("Carbon or nutrient stock")
    summary = translatable(
        "Use this for the mass of carbon or a nutrient down to a depth, as a map in t/ha and as "
        "the totals of parcels. For contents and not tonnes, use 'Krige in depth'.\n\n"
        "Content × bulk density × (1 − stones) is summed down each profile and then kriged. The "
        "limits of a total allow for the correlation of errors between places and depths. Bulk "
        "density need not be measured at every site.\n\n"
        "With an earlier survey or a field of the year, under 'Advanced', it also gives the change "
        "with its limits, on "
        "equivalent soil mass too, and the smallest change that could have been detected."
    )
    keywords = "organic carbon SOC sequestration tonnes bulk density monitoring change ESM"
    plain = "INPUT FIELD TOP_FIELD BOTTOM_FIELD CONTENT_UNIT DENSITY_FIELD STONES_FIELD TARGETS"
    groups = (
        *(table.SAMPLES, table.KNOWLEDGE, table.COVARIATES, table.MODEL, table.TRANSFORM),
        *(table.SEARCH, table.GRID, table.MAPS, table.TARGETS, table.THRESHOLDS, table.REPORT),
        table.TIME,
    )
    without = "DEPTH UNIT WHOLE"
    helps: ClassVar = {
        "INPUT": INPUT_HELP,
        "TOP_FIELD": translatable(
            "Down from the surface. It may hold the whole interval as text, such as 0-30 cm. "
            "Empty: every sample spans the depth of the stock."
        ),
        "DEPTHS": translatable(
            "Empty: 0 30. More edges, as in 0 30 100, give each interval and then their sum."
        ),
        "TARGETS": translatable("Parcels, for their means and totals; or points."),
        "OUTPUT": translatable(
            "The targets with their stocks in t/ha, totals in t, limits, and any changes."
        ),
        "MINIMUM": translatable("The least that the stock of the whole depth can be, in t/ha."),
        "MAXIMUM": translatable("The most that the stock of the whole depth can be, in t/ha."),
    }
    front = staticmethod(stock_report.add_front)  # type: ignore[assignment]

    def declare(self) -> list[Any]:
        return [
            *horizon_parameters(EDGES, optional=True),
            *weighing_parameters(),
            *earlier_parameters(),
            *change_outputs(),
            *(declare.number_output(name, tr(title)) for name, (title, _) in _TOTALS.items()),
        ]

    def read(self, job: Job) -> Weighed:
        survey = read_weighed(job)
        if not survey.repeated:
            job.outputs.skip("CHANGE_ERROR")
        return survey

    def fit(self, job: Job, survey: Any, request: Request, progress: Progress) -> Predictor:
        content, density, stones, unit = survey.cores
        # The bounds are of stocks, so no content is held against them.
        options = read_fit_options(job, replace(survey, rows=survey.rows.take(np.arange(0))))
        edges = read_edges(job, content.deepest)
        settings = options, read_search(job), progress, survey.covariates
        if survey.series:
            return fit_stock_series(*survey.series, edges, *settings)  # type: ignore[call-arg]
        return fit_stock(content, density, stones, edges, unit, *settings, survey.earlier)

    def extras(self, run: Run) -> Mapping[str, Extra]:
        extras, targets = {**super().extras(run), **change_extras(run)}, run.request.targets
        if targets:
            hectares = hectares_of(run, targets.areas)
            blank = run.predictor.krige(np.zeros((0, 2)), covariates=rows_in(run.request.known, []))
            names = tuple(blank.columns(run.confidence, hectares))

            def read(found: Any) -> np.ndarray:
                return np.column_stack([*found.columns(run.confidence, hectares).values()])

            def limits(found: Any) -> np.ndarray:
                return read(found)[:, [names.index(each) for each in ("change_lo", "change_hi")]]

            extras["totals"] = Extra(None, names, read)
            if run.predictor.changes:
                extras["limits"] = Extra(None, ("change_lower", "change_upper"), limits)
        return extras

    def deliver(self, run: Run, progress: Progress) -> Results:
        stock, run.survey = run.predictor, replace(run.survey, samples=run.predictor.samples)
        # Estimates are held against the range of all the layers' stocks.
        rows = [each.samples for each in (*stock.parts, stock)]
        every = Samples(np.vstack([e.points for e in rows]), np.hstack([e.values for e in rows]))
        survey = replace(run.survey, samples=every) if stock.parts else run.survey
        results = super().deliver(replace(run, survey=survey), progress)
        if survey.times:
            timed = {name: e for name, e in results.previews.items() if "CHANGE" not in name}
            step_through_time(run.job, timed, stock.times)
        return results

    def write_more(self, run: Run) -> None:
        """The name of the whole land, and its columns."""
        (land, polygons), whole = whole_land(run), {}
        if polygons:
            found = run.predictor.predict_polygons([polygons], run.job.progress.part(0))
            whole = found.columns(run.confidence, hectares_of(run, [polygons]))
        run.more = land, whole
        for text in stock_report.statements(run):
            run.job.inform(text)

    def values(self, run: Run) -> dict[str, Any]:
        whole = run.more[1]
        totals = {
            name: (whole[column] * whole["hectares"])[-1] if column in whole else None
            for name, (_, column) in _TOTALS.items()
        }
        return {**totals, **super().values(run)}

    def heading(self, run: Run) -> tuple[str, str]:
        return f"{run.survey.name}, {run.predictor.layers[-1].name}", ""

    def evidence(self, page: Page, run: Run) -> None:
        (repeated.add_evidence if run.survey.times else super().evidence)(
            page, replace(run, predictor=run.predictor.main)
        )
        text = tr(
            "Validation is of single profiles, and cannot see an error in a predicted density."
        )
        page.paragraph(text, aside=True)

    def methods(self, run: Run) -> list[str]:
        describe = repeated.methods if run.survey.times else super().methods
        *kriging, software = describe(replace(run, predictor=run.predictor.main))
        return [*stock_report.methods(run, kriging), software]
