"""The report of a stock, and of its change."""

from __future__ import annotations

import copy
from typing import Any

from ....core.methods.stock.prediction import CHANGES
from ....core.parsing.units import with_unit
from ....core.runtime import figure, tr
from ...framework.run import Run
from ...reading.targets import Targets
from ...report import maps
from ...report.kriging import add_features, add_map_pair
from ...report.page import Page
from ...report.panels import add_probability_maps
from ...report.tables import add_target_rows, limits_title, with_limits
from ...writing.rasters import Preview
from .stock_inputs import UNIT
from .stock_outputs import Columns, change_titles, hectares_of

_ENDS = {"": ("estimate", "lower", "upper")} | {n: (n, f"{n}_lo", f"{n}_hi") for n in CHANGES}


def add_front(page: Page, run: Run) -> None:
    survey, layers, whole, previews = (
        run.survey,
        run.predictor.layers,
        run.more[1],
        run.results.previews,
    )
    if whole:
        page.key_figures(_key_figures(_last(whole, len(layers)), run.confidence))
    for text in statements(run):
        page.paragraph(text)
    if previews:
        page.heading(tr("Maps"))
        errors = maps.standard_errors(previews["VARIANCE"], "")
        titles = tr("{field} estimate"), tr("{field} standard error")
        pair = map(_band, (previews["ESTIMATE"], errors), map(survey.title, titles))
        add_map_pair(page, survey, *pair)
    if "PROBABILITY" in previews:
        add_probability_maps(page, previews["PROBABILITY"], survey.frame.unit, survey.samples)
    if run.request.targets:
        _add_targets(page, run, run.request.targets)
    if len(layers) > 1 and whole:
        page.heading(tr("By time and depth") if survey.times else tr("By depth"))
        header, columns = _stock_columns(whole, run.confidence)
        page.table([tr("Interval"), *header], zip((each.name for each in layers), *columns))
    if "CHANGE" in previews:
        _add_change_maps(page, run, previews["CHANGE"], previews["CHANGE_ERROR"])


def statements(run: Run) -> list[str]:
    """The total and its changes in words, for the log too."""
    stock, (land, whole) = run.predictor, run.more
    if not whole:
        return []
    whole, level = _last(whole, len(stock.layers)), figure(run.confidence)
    text = tr("{land} ({area} ha): {total} t at {interval}, with {level} % limits of {limits} t.")
    (total,), (limits,) = with_limits(*(whole["hectares"] * whole[each] for each in _ENDS[""]))
    area = figure(whole["hectares"][0], 3)
    found = [
        text.format(
            land=land,
            area=area,
            total=total,
            interval=stock.layers[-1].name,
            level=level,
            limits=limits,
        )
    ]
    for name, basis, _ in zip(CHANGES, change_titles(), stock.changes):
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
    if len(stock.changes) > 1:
        found.append(
            tr(
                "Where the two differ, go by equivalent soil mass: a soil that was only compacted "
                "holds more down to the same depth, though it has gained nothing."
            )
        )
    return found


def _last(columns: Columns, layers: int) -> Columns:
    """Of the whole depth."""
    return {name: each[layers - 1 :: layers] for name, each in columns.items()}


def _key_figures(whole: Columns, confidence: float) -> list[tuple[str, str, str]]:
    figures = []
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


def _add_targets(page: Page, run: Run, targets: Targets) -> None:
    page.heading(tr("Estimates at the targets"))
    stocks: Any = run.results.at_targets.by_layer(len(run.predictor.layers))[-1]  # type: ignore[union-attr]
    found, confidence = (
        stocks.columns(run.confidence, hectares_of(run, targets.areas)),
        run.confidence,
    )
    if not run.results.previews:
        add_features(page, run.survey, targets, stocks.estimate, stocks.variance)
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


def _add_change_maps(page: Page, run: Run, changes: Preview, errors: Preview) -> None:
    page.heading(tr("Change"))
    # The last band is of the whole depth, on equivalent soil mass if that is known.
    basis = change_titles()[len(run.predictor.changes) - 1]
    titles = with_unit(tr("Change"), UNIT), with_unit(tr("Standard error of the change"), UNIT)
    pair = [_band(changes, titles[0], -3 if run.survey.times else -1), _band(errors, titles[1])]
    caption = tr(
        "The change {basis}: blue is a gain and red a loss. At a single place, a change of under "
        "twice its standard error may be chance."
    )
    page.figure(
        lambda canvas: maps.draw_rasters(canvas, pair, run.survey.frame.unit, run.survey.samples),
        caption.format(basis=basis),
        maps.map_size(changes.grid.bounds),
    )


def _band(preview: Preview, title: str, band: int = -1) -> Preview:
    own = copy.copy(preview)
    own.bands, own.names = preview.bands[[band]], [title]
    return own


def methods(run: Run, kriging: list[str]) -> list[str]:
    """Around the sentences on the `kriging`."""
    stock, fitting = run.predictor, tr("The variogram was fitted by {method}.")
    summed = tr(
        "In each profile, content × bulk density of the fine earth × (1 − stones) was summed over "
        "{interval}, with equal-area splines to share out the horizons that it cuts."
    )
    sentences = [
        tr(
            "The change was kriged from both surveys together, with a covariance in space and "
            "time that was fitted by REML. The smallest detectable change is "
            "that of a two-sided test with a power of 80 %."
        ),
        tr(
            "It was also computed for the mass of fine earth that the interval held at the earlier "
            "survey (equivalent soil mass)."
        ),
    ]
    return [
        summed.format(interval=stock.layers[-1].name),
        *(note.text for note in stock.weighing.notes),
        *kriging,
        *[fitting.format(method=stock.model.fitting)] * bool(stock.model.fitting),
        tr("Totals were kriged over each area as a whole, and multiplied by its size."),
        *sentences[: len(stock.changes)],
    ]


def _with_limits(
    columns: Columns, name: str, factor: float = 1
) -> tuple[list[str | None], list[str | None]]:
    """Of the stock or, with a `name`, of that change, which gets its sign."""
    value, lower, upper = (factor * columns[each] for each in _ENDS[name])
    return with_limits(value, lower, upper, bool(name))
