"""The report of a stock, and of its change."""

from __future__ import annotations

import copy

import numpy as np

from ....core.advice.verdict import Verdict
from ....core.parsing.units import with_unit
from ....core.runtime import figure, tr
from ...layers.rasters import Preview
from ...layers.targets import Targets
from ...parameters.common import read_confidence
from ...parameters.model import model_is_given
from ...reading.survey import Survey
from ...report import maps
from ...report.kriging import add_features, add_map_pair
from ...report.methods import closing_methods, kriging_methods, model_methods
from ...report.page import Page
from ...report.sections import add_validation, add_variogram
from ...report.tables import add_target_rows, limits_title, with_limits
from ...results.analysis import Analysis
from .stock_outputs import CHANGES, UNIT, Account, Columns, Layer, change_titles

_ENDS = {"": ("estimate", "lower", "upper")} | {n: (n, f"{n}_lo", f"{n}_hi") for n in CHANGES}


def write_stock_report(
    analysis: Analysis, verdict: Verdict, layers: list[Layer], account: Account
) -> None:
    job, survey, layer, results = analysis.job, analysis.survey, layers[-1], account.results
    if not job.outputs.wants("REPORT"):
        return
    confidence, targets = read_confidence(job), results.request.targets
    page = Page(job, f"{survey.name}, {layer.name}", survey.layer, UNIT)
    page.verdict(verdict)
    if account.whole:
        page.key_figures(_key_figures(account, confidence))
    for text in statements(layer, account, confidence):
        page.paragraph(text)
    if "ESTIMATE" in (previews := results.previews):
        page.heading(tr("Maps"))
        errors = maps.standard_errors(previews["VARIANCE"], "")
        titles = tr("{field} estimate"), tr("{field} standard error")
        pair = map(_band, (previews["ESTIMATE"], errors), map(survey.title, titles))
        add_map_pair(page, survey, *pair)
    if targets:
        _add_targets(
            page, survey, targets, account.targets[-1], confidence, "ESTIMATE" not in previews
        )
    if len(layers) > 1 and account.whole:
        page.heading(tr("By depth"))
        names = (*_ENDS[""], "hectares")
        both = {name: np.hstack([each[name] for each in account.whole]) for name in names}
        header, columns = _stock_columns(both, confidence)
        page.table([tr("Interval"), *header], zip((each.name for each in layers), *columns))
        text = tr("Each row is kriged by itself, so the intervals add up to the last only nearly.")
        page.paragraph(text, aside=True)
    if "CHANGE" in previews:
        _add_change_maps(page, survey, layer, previews["CHANGE"], previews["CHANGE_ERROR"])
    page.fold()
    add_variogram(page, analysis)
    add_validation(page, analysis.validation, survey.name, confidence)
    text = tr("Validation is of single profiles, and cannot see an error in a predicted density.")
    page.paragraph(text, aside=True)
    area, fitting = results.request.area, tr("The variogram was fitted by {method}.")
    sentences = [
        *_stock_methods(layer),
        *model_methods(analysis),
        *[fitting.format(method=analysis.model.fitting)] * (not model_is_given(job)),
        *kriging_methods(analysis, results.support, area.grid if area else None),
        tr("Totals were kriged over each area as a whole, and multiplied by its size."),
        *_change_methods(layer),
    ]
    page.write(" ".join(sentences + closing_methods(analysis)))


def statements(layer: Layer, account: Account, confidence: float) -> list[str]:
    """The total and its changes in words, for the log too."""
    if not account.whole:
        return []
    whole, level = account.whole[-1], figure(confidence)
    text = tr("{land} ({area} ha): {total} t at {interval}, with {level} % limits of {limits} t.")
    (total,), (limits,) = with_limits(*(whole["hectares"] * whole[each] for each in _ENDS[""]))
    area = figure(whole["hectares"][0], 3)
    found = [
        text.format(
            land=account.land,
            area=area,
            total=total,
            interval=layer.name,
            level=level,
            limits=limits,
        )
    ]
    for name, basis, _ in zip(CHANGES, change_titles(), layer.changes):
        if whole[f"{name}_lo"] > 0:
            text = tr("Compared {basis}, the stock has risen: {change} t/ha ({limits}).")
        elif whole[f"{name}_hi"] < 0:
            text = tr("Compared {basis}, the stock has fallen: {change} t/ha ({limits}).")
        else:
            text = tr("Compared {basis}, no change is proven: {change} t/ha ({limits}).")
        text += " " + tr(
            "The smallest change that these surveys would detect four times in five is {least} "
            "t/ha."
        )
        (change,), (limits,) = _with_limits(whole, name)
        least = figure(whole[f"{name}_mdc"][0], 2)
        found.append(text.format(basis=basis, change=change, limits=limits, least=least))
    if len(layer.changes) > 1:
        found.append(
            tr(
                "Where the two differ, go by equivalent soil mass: a soil that was only compacted "
                "holds more down to the same depth, though it has gained nothing."
            )
        )
    return found


def _key_figures(account: Account, confidence: float) -> list[tuple[str, str, str]]:
    whole, figures = account.whole[-1], []
    changes = (tr("Change {basis}").format(basis=each) for each in change_titles())
    for title, name, factor, unit in (
        (tr("Total"), "", whole["hectares"], "t"),
        (tr("Mean"), "", 1, UNIT),
        *((title, name, 1, UNIT) for title, name in zip(changes, CHANGES) if name in whole),
    ):
        (value,), (limits,) = _with_limits(whole, name, factor)
        figures.append((title, f"{value} {unit}", f"{limits_title(confidence)}: {limits}"))
    return figures


def _stock_columns(found: Columns, confidence: float) -> tuple[list[str], list[list[str | None]]]:
    ends, limits = [found[each] for each in _ENDS[""]], limits_title(confidence)
    header, columns = [with_unit(tr("Stock"), UNIT), limits], [*with_limits(*ends)]
    if "hectares" in found:
        header = [with_unit(tr("Area"), "ha"), *header, with_unit(tr("Total"), "t"), limits]
        areas = [figure(each, 3) for each in found["hectares"]]
        columns = [[*areas], *columns, *with_limits(*(found["hectares"] * each for each in ends))]
    return header, columns


def _add_targets(
    page: Page, survey: Survey, targets: Targets, found: Columns, confidence: float, drawn: bool
) -> None:
    page.heading(tr("Estimates at the targets"))
    if drawn:
        add_features(page, survey, targets, found["estimate"], found["variance"])
    first = tr("Polygon") if targets.areas else tr("Point")
    header, columns = _stock_columns(found, confidence)
    add_target_rows(page, [first, *header], targets, columns)
    header, columns = [], []
    for name, basis in zip(CHANGES, change_titles()):
        if name in found:
            title = with_unit(tr("Change {basis}").format(basis=basis), UNIT)
            header += [title, limits_title(confidence), tr("Smallest detectable")]
            columns += _with_limits(found, name)
            columns.append([figure(each, 2) for each in found[f"{name}_mdc"]])
    if header:
        add_target_rows(page, [first, *header], targets, columns)


def _add_change_maps(
    page: Page, survey: Survey, layer: Layer, changes: Preview, errors: Preview
) -> None:
    page.heading(tr("Change"))
    # The last band is of the whole depth, on equivalent soil mass if that is known.
    basis = change_titles()[len(layer.changes) - 1]
    titles = with_unit(tr("Change"), UNIT), with_unit(tr("Standard error of the change"), UNIT)
    pair = [*map(_band, (changes, errors), titles)]
    caption = tr(
        "The change {basis}: blue is a gain and red a loss. At a single place, a change of under "
        "twice its standard error may be chance."
    )
    page.figure(
        lambda canvas: maps.draw_rasters(canvas, pair, survey.frame.unit, survey.samples),
        caption.format(basis=basis),
        maps.map_size(changes.grid.bounds),
    )


def _band(preview: Preview, title: str) -> Preview:
    """The last one."""
    own = copy.copy(preview)
    own.bands, own.names = preview.bands[-1:], [title]
    return own


def _stock_methods(layer: Layer) -> list[str]:
    weighing = layer.stock.weighing
    text = tr(
        "In each profile, content × bulk density of the fine earth × (1 − stones) was summed over "
        "{interval}, with equal-area splines to share out the horizons that it cuts."
    )
    return [text.format(interval=layer.name), *(note.text for note in weighing.notes)]


def _change_methods(layer: Layer) -> list[str]:
    sentences = [
        tr(
            "The change was kriged from both surveys together, as a field of its own beside a "
            "level that they share; both were fitted by REML. The smallest detectable change is "
            "that of a two-sided test with a power of 80 %."
        ),
        tr(
            "It was also computed for the mass of fine earth that the interval held at the earlier "
            "survey (equivalent soil mass)."
        ),
    ]
    return sentences[: len(layer.changes)]


def _with_limits(
    columns: Columns, name: str, factor: float = 1
) -> tuple[list[str | None], list[str | None]]:
    """Of the stock or, with a `name`, of that change, which gets its sign."""
    value, lower, upper = (factor * columns[each] for each in _ENDS[name])
    return with_limits(value, lower, upper, bool(name))
