"""Maps one property in every parcel. What fails is listed, and does not stop the rest."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ....core import Progress, fit_parcels
from ....core.farm.resurveys import fit_parcels_in_time
from ....core.kriging.predictor import Layer
from ....core.methods.parcels.bounds import natural_bounds
from ....core.methods.parcels.fit import OWN, Farm
from ....core.model.prediction import event_notes
from ....core.parsing.times import DAYS
from ....core.parsing.units import bare_name, with_unit
from ....core.runtime import InputError, Note, OutputError, SoilKrigeError, tr
from ...framework.job import Job
from ...framework.log import with_caveats
from ...parameters.common import read_confidence, read_thresholds
from ...parameters.grid import read_support
from ...printing.captioning import date_text, depth_text, mean_columns, model_text, usual_scale
from ...reading.polygons import rings_of
from ...reading.reader import Reader
from ...reading.survey import Survey, require_detections
from ...writing import palettes, styles
from ...writing.captions import (
    CHANGE_CONFIDENCE,
    ESTIMATES,
    OTHER,
    PROBABILITIES,
    Caption,
    outline_text,
)
from ...writing.changes import change_bands, change_product
from ...writing.extras import Extra, exceedance_extras
from ...writing.rasters import Preview, Product, needs_double_precision, write_rasters
from ...writing.scales import Scale
from .classes import Classes
from .contact_sheet import Mosaic, Picture
from .farm_captions import Printable, caption_of_all
from .folder import CHANGE, ESTIMATE, PROBABILITY, VARIANCE, FileNames, LayerGroups
from .parcels import Parcel, Parcels
from .whole_farm import virtual_raster

FAILED = "failed"
# The table's row for one parcel, property and depth, as it stands for a map that failed.
_EMPTY_ROW: dict[str, Any] = {
    "parcel": "",
    "field": "",
    "unit": "",
    "samples": 0,
    **dict.fromkeys(("estimate", "variance", "lower", "upper"), math.nan),
    "verdict": FAILED,
    **dict.fromkeys(("remark", "variogram", "formula", "transform", "file", "depth"), ""),
}
_CHANGE_FIELDS = "change", "change_lower", "change_upper"
# The change with the limits that the page gives it, which is no column of the table.
_TESTED = "tested"


@dataclass
class Property:
    """At one depth. The `subject` names its files, and the `title` adds the unit.

    `maps` has for each ending of a file's name, and each parcel's number, the output and its
    preview; and `captions` its caption. `pictures` show all parcels together.

    `rows` has one for each parcel, at the last time. `times` has the entries that differ at each.
    """

    column: str
    subject: str
    title: str
    rows: list[dict[str, Any]]
    extras: dict[str, Extra]
    maps: dict[str, dict[int, tuple[str, Preview]]] = field(default_factory=dict)
    captions: dict[str, dict[int, Caption]] = field(default_factory=dict)
    pictures: dict[str, Picture] = field(default_factory=dict)
    times: dict[int, list[dict[str, Any]]] = field(default_factory=dict)

    def listed(self) -> list[dict[str, Any]]:
        """A row for each parcel and time."""
        rows = [row | e for n, row in enumerate(self.rows) for e in self.times.get(n, [{}])]
        return [{key: e for key, e in row.items() if key != _TESTED} for row in rows]


def subject_at(column: str, depth: str) -> str:
    return f"{bare_name(column)} {depth}{' cm' * depth[:1].isdigit()}"


class Batch:
    """`places` holds every sample that has a place, and the barriers among them."""

    def __init__(self, job: Job, parcels: Parcels, places: Survey, folder: Path) -> None:
        self._job, self._parcels, self._places, self._folder = job, parcels, places, folder
        self._confidence, self._support = read_confidence(job), read_support(job)
        # Unclipped maps overlap, so they make no whole.
        self._joined = len(parcels.parcels) > 1 and parcels.parcels[0].area.mask is not None
        self._as_one = self._joined and job.choice("LOAD_MAPS", (False, False, False, True))
        usual = ESTIMATE, PROBABILITY, CHANGE
        self._loaded = job.choice("LOAD_MAPS", (usual, (*usual, VARIANCE), (), usual))
        self._names, self.groups = FileNames(), LayerGroups()
        self.mosaic = Mosaic(parcels.parcels)

    def map_property(
        self, reader: Reader, column: str, depth: str, layered: bool, progress: Progress
    ) -> Property:
        """If the survey is `layered`, the maps are named by their depth too."""
        job, parcels, unit = self._job, self._parcels.parcels, reader.sheet.unit(column)
        name = subject_at(column, depth) if layered else column
        extras = exceedance_extras(bare_name(name), read_thresholds(job), [Layer()])
        empty = _EMPTY_ROW | {key: math.nan for each in extras.values() for key in each.fields}
        if reader.times:
            empty["time"] = "" if reader.times.unit == DAYS else math.nan
            empty.update(dict.fromkeys(_CHANGE_FIELDS, math.nan))
        rows = [dict(empty, parcel=e.name, field=column, unit=unit, depth=depth) for e in parcels]
        found = Property(column, name, with_unit(name, unit), rows, extras)
        job.announce(tr("Kriging {field}").format(field=name))
        try:
            survey = reader.survey(column, censoring=True)
            farm = self._fit(survey, name, progress.part(0.3))
        except SoilKrigeError as error:
            job.warn(tr("{field} is not mapped: {reason}").format(field=name, reason=error))
            return replace(found, rows=[row | {"remark": str(error)} for row in rows])
        shared, layers = (
            self._shared_caption(survey, depth),
            next(iter(farm.krigers.values())).layers,
        )
        found.extras = extras = exceedance_extras(bare_name(name), read_thresholds(job), layers)
        for number, (parcel, row) in progress.rest().each(list(enumerate(zip(parcels, rows)))):
            try:
                if parcel.name not in farm.krigers:
                    raise InputError(tr("No sample in the parcel has a value."))
                kriger = farm.krigers[parcel.name]
                found.times[number] = self._means(kriger, parcel, extras, survey)
                row.update(found.times[number][-1], variogram=farm.sources[parcel.name])
                row.update(self._map(kriger, number, found, survey, shared))
            except OutputError:
                raise
            except SoilKrigeError as error:
                row["remark"] = str(error)
                text = tr("{field} is not mapped in {parcel}: {reason}")
                # One without any sample has been named already.
                if parcel.name in self._parcels.members.values():
                    job.warn(text.format(field=name, parcel=parcel.name, reason=error))
        return found

    def finish(self, depths: Sequence[Property], classes: Classes) -> list[Printable]:
        """Of one property, whose depths share their classes."""
        made = [each for each in depths if each.maps]
        if not made:
            return []
        column, unit = made[0].column, made[0].rows[0]["unit"]
        cells = [e.bands for each in made for _, e in each.maps[ESTIMATE].values()]
        fresh = usual_scale(bare_name(column), unit, *styles.stretch(np.concatenate(cells, None)))
        printable = []
        for found in made:
            names = found.subject, column, bare_name(column)
            printable += self._finish(found, *classes.of(found.title, names, fresh))
        return printable

    def _shared_caption(self, survey: Survey, depth: str) -> Caption:
        return Caption(
            squared=True,
            client=self._job.text("CLIENT").strip(),
            date=date_text(survey),
            depth=depth_text(depth),
            clipped=True,
            surveyed=self._parcels.drawn,
            confidence=self._confidence,
        )

    def _fit(self, survey: Survey, name: str, progress: Progress) -> Farm:
        require_detections(survey)
        names = self._parcels.names_of(survey.rows)
        rows = replace(survey.rows.take(names != ""), barriers=self._places.rows.barriers)
        given = map(self._job.optional_number, ("MINIMUM", "MAXIMUM"))
        least, most = (
            natural if each is None else each
            for each, natural in zip(given, natural_bounds(survey.field, survey.unit, rows.values))
        )
        known: dict[str, Any] = {"covariates": survey.covariates, "minimum": least, "maximum": most}
        times, at = survey.times and survey.times.take(names != ""), self._job.text("TIMES").strip()
        if times and np.ptp(times.values):
            known["at"] = at or None
            farm = fit_parcels_in_time(rows, times, names[names != ""], progress, **known)
        else:
            farm = fit_parcels(rows, names[names != ""], progress, **known)
        notes = [(name, note) for note in farm.notes] + [
            (f"{name}, {parcel}", note)
            for parcel, kriger in farm.krigers.items()
            for note in kriger.notes
            if farm.sources[parcel] == OWN and note not in farm.notes
        ]
        self._job.explain(*(Note(f"{each}: {note.text}", note.warning) for each, note in notes))
        return farm

    def _means(
        self, kriger: Any, parcel: Parcel, extras: dict[str, Extra], survey: Survey
    ) -> list[dict[str, Any]]:
        """The parcel as a target: its entries in the row of each time."""
        areas, count = [rings_of(parcel.geometry)], len(kriger.layers)
        mean = kriger.predict_polygons(areas)
        columns = {"estimate": mean.estimate, "variance": mean.variance}
        columns["lower"], columns["upper"] = mean.limits(self._confidence)
        for each in extras.values():
            columns.update(zip(each.fields, each.read(mean).reshape(count, -1).T))
        columns["samples"] = [len(kriger.samples)]
        if kriger.layers[0].fields:
            change = kriger.change(every=True).predict_polygons(areas)
            columns.update(zip(_CHANGE_FIELDS, (change.estimate, *change.limits(self._confidence))))
            columns[_TESTED] = np.column_stack([change.estimate, *change.limits(CHANGE_CONFIDENCE)])
            columns["time"] = kriger.times.labels
            columns["samples"] = (kriger.visits.times.values == kriger.times.values[:, None]).sum(1)
        elif survey.times:
            columns["time"] = survey.times.labels[:1]
        model = {
            "formula": kriger.model.variogram.text(4),
            "transform": kriger.model.transform.label("z"),
        }
        return [dict(zip(columns, row), **model) for row in zip(*columns.values())]

    def _map(
        self, kriger: Any, number: int, found: Property, survey: Survey, shared: Caption
    ) -> dict[str, Any]:
        """Write a parcel's rasters and judge them. Returns the further entries of its row."""
        outputs, parcel = self._job.outputs, self._parcels.parcels[number]
        subject, sites = (found.subject, parcel.name)[: len(self._parcels.parcels)], kriger.samples
        stem, title = self._names.stem(*subject), " – ".join(subject)
        bands, precise = tuple(e.name for e in kriger.layers), needs_double_precision(sites.values)
        # The report shows the last time.
        usual = Product(title, bands=bands, double_precision=precise, weights=_latest(bands))
        spread = tr("{field} variance").format(field=title)
        products = {
            ESTIMATE: usual,
            VARIANCE: replace(usual, title=spread, palette=palettes.ERRORS),
        }
        if extra := found.extras.get("PROBABILITY"):
            heading = " – ".join([extra.product.title, *subject[1:]])
            products[PROBABILITY] = replace(
                extra.product, title=heading, weights=_latest(extra.product.bands)
            )
        if change := len(bands) > 1 and kriger.change():
            products[CHANGE] = change_product(tr("{field} change").format(field=title), change)
        files = {
            end: outputs.add_raster(
                self._folder / f"{stem}{end}.tif", end in self._loaded and not self._as_one
            )
            for end in products
        }
        events: list[Counter[str]] = []

        def work(points: np.ndarray, part: Progress) -> dict[str, np.ndarray]:
            cells = kriger.krige(points, self._support, part)
            events.append(cells.events)
            layers = [cells.estimate, cells.variance, *([extra.read(cells)] if extra else [])]
            layers += [change_bands(change.krige(points, self._support, part))] if change else []
            return {name: e.reshape(len(points), -1) for name, e in zip(files.values(), layers)}

        named = {files[end]: each for end, each in products.items()}
        previews = write_rasters(outputs, parcel.area, work, named, self._job.progress.part(0))
        shown, notes = previews[files[ESTIMATE]], event_notes(sum(events, Counter()))
        assessment = kriger.assess(shown.places(), confidence=self._confidence, unit=survey.unit)
        verdict = with_caveats(assessment.verdict.adding(notes), survey.notes)
        places = np.unique(sites.points, axis=0)
        caption = Caption.of("", "", "", True, previews[files[VARIANCE]].span, places)
        caption = replace(
            shared.judged(verdict),
            span=caption.span,
            sample_count=caption.sample_count,
            places=caption.places,
            outlines={parcel.name: outline_text(parcel.geometry)},
        )
        own = _figures(parcel.name, found.times[number], extra)
        own[ESTIMATE].update(unit=survey.unit, errors=files[VARIANCE], model=model_text(kriger))
        own.get(PROBABILITY, {})["unit"] = survey.unit
        own[ESTIMATE]["change"] = files.get(CHANGE, "")
        for end, name in files.items():
            found.maps.setdefault(end, {})[number] = name, previews[name]
            kind = {ESTIMATE: ESTIMATES, PROBABILITY: PROBABILITIES}.get(end, OTHER)
            found.captions.setdefault(end, {})[number] = replace(
                caption, title=products[end].title, kind=kind, **own.get(end, {})
            )
        remark = " ".join([verdict.headline, *(note.text for note in verdict.warnings)])
        return {"verdict": verdict.level, "remark": remark, "file": files[ESTIMATE]}

    def _finish(self, found: Property, classes: Scale, shown: bool) -> list[Printable]:
        """Give all parcels one colour scale and one group, and keep a picture of them.

        The layers have the `classes` of the pages only if those are to be `shown`.
        """
        outputs, parcels = self._job.outputs, self._parcels.parcels
        stem, printable = self._names.stem(found.subject) if self._joined else "", []
        wholes = {
            end: outputs.add_raster(
                self._folder / f"{stem}{end}.vrt", self._as_one and end in self._loaded
            )
            for end in (found.maps if self._joined else ())
        }
        names = {
            end: {parcels[number].name: name for number, (name, _) in maps.items()}
            for end, maps in found.maps.items()
        }
        largest = self._span(found, CHANGE)[1] if CHANGE in found.maps else 0.0
        titles = [found.title, tr("{field} variance").format(field=found.title)]
        titles += [each.product.title for each in found.extras.values() if each.product]
        titles.append(tr("{field} change").format(field=found.title))
        for title, (end, maps) in zip(titles, found.maps.items()):
            previews = {number: preview for number, (_, preview) in maps.items()}
            product = previews[min(maps)].product
            span = product.span or self._span(found, end)
            style = styles.continuous(product.palette, *span)
            scale = Scale.of_probabilities() if product.span else Scale.over(*span, product.palette)
            if end == ESTIMATE:
                scale, style = classes, classes.cells() if shown else style
            elif end == CHANGE:
                scale = Scale.of_changes(span[1])
            parts = {
                parcels[number].name: replace(
                    each, scale=asdict(scale), stretch=span, largest_change=largest
                )
                for number, each in found.captions[end].items()
            }
            caption = caption_of_all(parts, parcels)
            caption = replace(caption, title=title, span=list(self._span(found, VARIANCE)))
            if whole := wholes.get(end, ""):
                # Where parcels overlap the smallest has the samples, so it goes on top.
                order = sorted(maps, key=lambda number: -parcels[number].geometry.area())
                grids = {maps[number][0]: parcels[number].area.grid for number in order}
                bands = [each or title for each in product.bands]
                outputs.write_text(whole, virtual_raster(grids, self._places.frame, bands))
                layer = outputs.destination(whole)
                layer.title, layer.style = title, style
                layer.caption = replace(
                    caption,
                    errors=caption.errors and wholes[VARIANCE],
                    change=caption.change and wholes[CHANGE],
                )
            if end in self._loaded and not self._as_one:
                style = self.groups.placing(title, style)
            for parcel, name in names[end].items():
                layer = outputs.destination(name)
                layer.style = style
                layer.caption = replace(parts[parcel], whole=whole, parts=len(maps) * bool(whole))
            power = 0.5 if end == VARIANCE else 1
            # The first band of the last time.
            times = found.maps[ESTIMATE][min(maps)][1].product.bands
            band = 0 if end == CHANGE else -len(product.bands) // len(times)
            band = max(band, -len(previews[min(maps)].bands))
            heading = title if end in (PROBABILITY, CHANGE) else found.title
            found.pictures[end] = Picture(
                ", ".join(filter(None, [heading, times[-1] * (end in (ESTIMATE, VARIANCE))])),
                self.mosaic.paste(previews, band) ** power,
                product.palette,
                *np.sign(span) * np.abs(span) ** power,
            )
            if end in (ESTIMATE, PROBABILITY):
                heading = with_unit(found.column, caption.unit) * (end == ESTIMATE)
                links = {"": names[end], "errors": names[VARIANCE], "change": names.get(CHANGE, {})}
                printable.append(Printable(caption, links, heading, times[-1]))
        return printable

    def _span(self, found: Property, end: str) -> tuple[float, float]:
        """That of a change has no change in its middle."""
        bands = slice(1 if end == CHANGE else None)
        cells = [preview.bands[bands] for _, preview in found.maps[end].values()]
        low, high = styles.stretch(np.concatenate(cells, axis=None))
        return (min(low, -high), max(high, -low)) if end == CHANGE else (low, high)


def _latest(bands: Sequence[str]) -> tuple[float, ...]:
    return tuple(range(len(bands)))


def _figures(
    parcel: str, rows: Sequence[dict[str, Any]], chances: Extra | None
) -> dict[str, dict[str, Any]]:
    """What the captions of a parcel's maps take from its rows, by the endings of their files."""
    means = [[float(row[key]) for key in ("estimate", "lower", "upper")] for row in rows]
    figures: dict[str, dict[str, Any]] = {ESTIMATE: {"means": {parcel: means}}}
    if len(rows) > 1:
        figures[ESTIMATE]["changes"] = {parcel: rows[-1][_TESTED].tolist()}
        if missed := [str(row["time"]).removesuffix(".0") for row in rows if not row["samples"]]:
            figures[ESTIMATE]["unsampled"] = {parcel: missed}
    if chances:
        columns = {
            "probability": [row[key] for row in rows for key in chances.fields],
            "ucl": [row["ucl"] for row in rows for _ in chances.fields],
        }
        figures[PROBABILITY] = {"columns": mean_columns([parcel], columns)}
    return figures
