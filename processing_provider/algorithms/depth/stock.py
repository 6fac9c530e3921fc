from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ....core.advice.honesty import error_faults
from ....core.advice.verdict import CAUTION, FEWEST_TO_RELY_ON, POOR, Verdict
from ....core.depth.intervals import interval_name
from ....core.runtime import InputError, Note, Progress, tr, translatable
from ....core.stock.change import StockChange, fit_stock_change, has_densities
from ....core.stock.density import Weighing
from ....core.stock.kriger import StockKriger, krige_stock
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...parameters import declare
from ...parameters.common import read_confidence, report_output, statistics_outputs
from ...parameters.fitting import read_fit_options, transform_parameters
from ...parameters.grid import grid_parameters
from ...parameters.model import given_model_parameters, model_is_given, model_output, read_model
from ...parameters.search import neighbours_parameter, read_design_search
from ...reading.survey import Survey
from ...results.analysis import Analysis
from ...results.delivery import Request
from ...results.estimate_maps import estimate_map_parameters
from ...results.features import targets_output, targets_parameter
from .horizons import horizon_parameters, profile_parameters
from .stock_inputs import (
    EDGES,
    earlier_parameters,
    read_cores,
    read_depth_intervals,
    read_earlier_cores,
    weighing_parameters,
)
from .stock_outputs import UNIT, Account, Layer, change_outputs, deliver_stocks
from .stock_report import statements, write_stock_report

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


class Stock(Algorithm):
    identifier = "stock"
    section = "depth"
    title = translatable("Carbon or nutrient stock")
    summary = translatable(
        "Use this for the mass of carbon or a nutrient down to a depth, as a map in t/ha and as "
        "the totals of parcels. For contents and not tonnes, use 'Krige in depth'.\n\n"
        "Content × bulk density × (1 − stones) is summed down each profile and then kriged. The "
        "limits of a total allow for the correlation of errors between places and depths. Bulk "
        "density need not be measured at every site.\n\n"
        "With an earlier survey, under 'Advanced', it also gives the change with its limits, on "
        "equivalent soil mass too, and the smallest change that could have been detected."
    )
    keywords = "organic carbon SOC sequestration tonnes bulk density monitoring change ESM"

    def declare(self) -> list[Any]:
        horizons = {each.name(): each for each in horizon_parameters(EDGES, optional=True)}
        horizons["TOP_FIELD"].setHelp(
            tr(
                "Down from the surface. It may hold the whole interval as text, such as 0-30 cm. "
                "Empty: every sample spans the depth of the stock."
            )
        )
        declare.advanced(horizons["DEPTHS"])[0].setHelp(
            tr("Empty: 0 30. More edges, as in 0 30 100, give each interval and then their sum.")
        )
        targets = declare.explained(
            targets_parameter(), tr("Parcels, for their means and totals; or points.")
        )
        table = declare.explained(
            targets_output(),
            tr("The targets with their stocks in t/ha, totals in t, limits, and any changes."),
        )
        return [
            *(each for each in profile_parameters() if each.name() != "UNIT"),
            *horizons.values(),
            *weighing_parameters(),
            targets,
            *earlier_parameters(),
            *declare.advanced(
                *grid_parameters(),
                *given_model_parameters(),
                *transform_parameters()[:2],
                neighbours_parameter(),
            ),
            *(each for each in estimate_map_parameters() if "CONTOUR" not in each.name()),
            *change_outputs(),
            table,
            report_output(),
            model_output(),
            *(declare.number_output(name, tr(title)) for name, (title, _) in _TOTALS.items()),
            *statistics_outputs(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        cores, survey = read_cores(job)
        earlier = read_earlier_cores(job, cores, survey)
        job.record(*cores.notes)
        intervals = read_depth_intervals(job, cores.content.deepest)
        if len(intervals) > 1 and model_is_given(job):
            raise InputError(
                tr("A model is given, but the stock of each interval needs its own."),
                tr("Ask for one interval, or leave the model to be fitted."),
            )
        weighings = [Weighing.of(cores, each) for each in intervals]
        name = tr("{field} stock").format(field=survey.name)
        survey = replace(survey, samples=weighings[-1].samples, field=name, unit=UNIT)
        request, layers = Request.read(job, survey), []
        job.announce(tr("Fitting the model"))
        for each in weighings:
            part = job.progress.part(0.5 / len(weighings))
            stock = _fit(job, survey, each, part.part(0.5))
            label = "" if each is weighings[-1] else interval_name(each.top, each.bottom)
            _record(job, label, [note for note in stock.notes if note not in cores.notes])
            before = Weighing.of(earlier, (each.top, each.bottom)) if earlier else None
            layers.append(Layer(stock, _compare(job, before, each, label, part) if before else ()))
        frame, stock = survey.frame, layers[-1].stock
        saved = replace(stock.model.in_unit(frame.unit, frame.metres_per_unit), field=name)
        job.outputs.write_text("OUTPUT_MODEL", saved.to_json())
        account = deliver_stocks(job, survey, request, layers)
        analysis = Analysis(job, survey, stock.main, None)
        verdict = _conclude(analysis, layers[-1], account)
        write_stock_report(analysis, verdict, layers, account)
        whole = account.whole[-1] if account.whole else {}
        totals = {
            name: (whole[column] * whole["hectares"])[0] if column in whole else None
            for name, (_, column) in _TOTALS.items()
        }
        return {**totals, **analysis.values()}


def _fit(intake: Intake, survey: Survey, weighing: Weighing, progress: Progress) -> StockKriger:
    given = read_model(intake, survey)[0] if model_is_given(intake) else None
    model = given or read_fit_options(intake)
    return krige_stock(weighing, model, read_design_search(intake), progress)


def _compare(
    intake: Intake, earlier: Weighing, later: Weighing, label: str, progress: Progress
) -> tuple[StockChange, ...]:
    """At a fixed depth and, where the densities allow, on equivalent soil mass."""
    _record(intake, tr("Earlier survey"), [*earlier.cores.notes, *earlier.notes])
    bases = (False, True) if has_densities(earlier, later) else (False,)
    if len(bases) == 1:
        _record(
            intake,
            label,
            [Note(tr("Equivalent soil mass needs the bulk density of both surveys."))],
        )
    changes = tuple(fit_stock_change(earlier, later, each, progress.part(0.25)) for each in bases)
    _record(intake, label, [note for each in changes for note in each.notes])
    return changes


def _record(intake: Intake, label: str, notes: Sequence[Note]) -> None:
    prefix = f"{label}: " if label else ""
    intake.record(*(replace(note, text=prefix + note.text) for note in notes))


def _conclude(analysis: Analysis, layer: Layer, account: Account) -> Verdict:
    job, weighing = analysis.job, layer.stock.weighing
    findings = [note for note in weighing.notes if note.warning]
    findings += [note for each in layer.changes[:1] for note in each.notes if note.warning]
    verdict = analysis.conclude(account.results.places, findings)
    text = tr("That is for single profiles; the totals have limits of their own.")
    verdict = verdict.adding([Note(text)])
    enough = len(analysis.survey.samples) >= FEWEST_TO_RELY_ON
    if weighing.is_assumed:
        # Validation cannot see this error, so it must not have the first word.
        headline = tr("Bulk density is assumed, so these stocks are only rough figures.")
        verdict = replace(verdict, headline=headline)
    elif verdict.level == POOR and enough and not error_faults(analysis.validation):
        # A survey too sparse to show a pattern still gives a true mean.
        headline = tr("Use the totals with their limits, but do not rely on the map's pattern.")
        verdict = replace(verdict, level=CAUTION, headline=headline)
    job.give_verdict(verdict)
    for text in statements(layer, account, read_confidence(job)):
        job.inform(text)
    return verdict
