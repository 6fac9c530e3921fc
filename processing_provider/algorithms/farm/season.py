"""Maps one property in every parcel. What fails is listed, and does not stop the rest."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ....core.advice.verdict import Verdict
from ....core.farm.parcels import POOLED, Farm, fit_parcels
from ....core.kriging.prediction import range_notes, range_tally
from ....core.parsing.units import bare_name, with_unit
from ....core.runtime import InputError, Note, OutputError, Progress, SoilKrigeError, tr
from ...framework.job import Job
from ...framework.log import with_caveats
from ...layers import palettes, styles
from ...layers.captions import Caption
from ...layers.frame import Frame
from ...layers.polygons import rings_of
from ...layers.rasters import Preview, Product, needs_double_precision, write_rasters
from ...layers.styling import Style
from ...parameters.common import read_confidence
from ...reading.reader import Reader
from ...reading.survey import Survey, require_detections
from .contact_sheet import Mosaic, Picture
from .farm_captions import caption_whole, outline
from .folder import VARIANCE_ENDING, FileNames, LayerGroups
from .parcels import Parcel, Parcels
from .whole_farm import virtual_raster

FAILED = "failed"


@dataclass
class Row:
    """One parcel, property and depth. The names are those of the table's fields."""

    parcel: str
    field: str
    unit: str = ""
    samples: int = 0
    estimate: float = math.nan
    variance: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    verdict: str = FAILED
    remark: str = ""
    variogram: str = ""
    formula: str = ""
    transform: str = ""
    file: str = ""
    depth: str = ""


@dataclass
class Property:
    """At one depth. `pictures` are of any estimates and of their standard errors.

    The `subject` names its files, and the `title` adds the unit.
    """

    subject: str
    title: str
    rows: list[Row]
    pictures: list[Picture] = field(default_factory=list)


class Season:
    def __init__(self, job: Job, parcels: Parcels, frame: Frame) -> None:
        self._job, self._parcels, self._frame = job, parcels, frame
        self._confidence = read_confidence(job)
        # Unclipped maps overlap, so they make no whole.
        self._joined = len(parcels.parcels) > 1 and parcels.parcels[0].area.mask is not None
        self._whole_loaded = self._joined and job.choice("LOAD_MAPS", (False, False, False, True))
        self._loaded = 0 if self._whole_loaded else job.choice("LOAD_MAPS", (1, 2, 0, 1))
        self._names, self.groups = FileNames(), LayerGroups()
        self.mosaic = Mosaic(parcels.parcels)

    def map_property(
        self, reader: Reader, column: str, depth: str, layered: bool, progress: Progress
    ) -> Property:
        """If the survey is `layered`, the maps are named by their depth too."""
        job, parcels, unit = self._job, self._parcels.parcels, reader.sheet.unit(column)
        name = f"{bare_name(column)} {depth}{' cm' * depth[0].isdigit()}" if layered else column
        rows = [Row(parcel.name, column, unit, depth=depth) for parcel in parcels]
        found = Property(name, with_unit(name, unit), rows)
        try:
            survey = reader.survey(column)
            farm = self._fit(survey, name, progress.part(0.3))
        except SoilKrigeError as error:
            job.warn(tr("{field} is not mapped: {reason}").format(field=name, reason=error))
            for row in found.rows:
                row.remark = str(error)
            return found
        job.announce(tr("Kriging {field}").format(field=name))
        maps: dict[int, dict[str, Preview]] = {}
        for number in progress.rest().each(range(len(parcels))):
            row = found.rows[number]
            try:
                maps[number] = self._map_parcel(farm, parcels[number], row, name, survey.notes)
            except OutputError:
                raise
            except SoilKrigeError as error:
                row.remark = str(error)
                text = tr("{field} is not mapped in {parcel}: {reason}")
                # One without any sample has been named already.
                if row.parcel in self._parcels.members.values():
                    job.warn(text.format(field=name, parcel=row.parcel, reason=error))
        if maps:
            self._finish(found, maps)
        return found

    def _fit(self, survey: Survey, name: str, progress: Progress) -> Farm:
        require_detections(survey)
        rows = survey.rows
        names = self._parcels.names_of(rows)
        farm = fit_parcels(rows.take(names != ""), names[names != ""], progress)
        notes = [(name, note) for note in farm.notes]
        for parcel, kriger in farm.krigers.items():
            if farm.sources[parcel] != POOLED:
                own = [note for note in kriger.notes if note not in farm.notes]
                notes += [(f"{name}, {parcel}", note) for note in own]
        for subject, note in notes:
            (self._job.warn if note.warning else self._job.inform)(f"{subject}: {note.text}")
        return farm

    def _map_parcel(
        self, farm: Farm, parcel: Parcel, row: Row, name: str, read: Sequence[Note]
    ) -> dict[str, Preview]:
        """Fill in the row. `read` are the survey's notes. Previews are named by their outputs."""
        if parcel.name not in farm.krigers:
            raise InputError(tr("No sample in the parcel has a value."))
        outputs, progress = self._job.outputs, self._job.progress.part(0)
        kriger = farm.krigers[parcel.name]
        mean, values = kriger.predict_polygons([rings_of(parcel.geometry)]), kriger.samples.values
        row.samples, row.variogram = len(values), farm.sources[parcel.name]
        row.formula, row.transform = (
            kriger.model.variogram.text(4),
            kriger.model.transform.label("z"),
        )
        row.estimate, row.variance = mean.estimate[0], mean.variance[0]
        (row.lower,), (row.upper,) = mean.limits(self._confidence)

        subject = (name, row.parcel)[: len(self._parcels.parcels)]
        stem, title = self._names.stem(*subject), " – ".join(subject)
        estimate = outputs.add_raster("OUTPUT_FOLDER", f"{stem}.tif", self._loaded > 0)
        variance = outputs.add_raster(
            "OUTPUT_FOLDER", f"{stem}{VARIANCE_ENDING}.tif", self._loaded > 1
        )
        precise, notes = needs_double_precision(values), list[Note]()
        products = {
            estimate: Product(title, double_precision=precise),
            variance: Product(tr("{field} variance").format(field=title), double_precision=precise),
        }

        def work(points: np.ndarray, part: Progress) -> dict[str, np.ndarray]:
            found = kriger.krige(points, progress=part)
            notes.extend(found.notes)
            return {estimate: found.estimate, variance: found.variance}

        previews = write_rasters(outputs, parcel.area, work, products, progress)
        shown = previews[estimate]
        tally = range_tally(shown.bands[0], values)
        notes += range_notes(tally, shown.minimum, shown.maximum, values) if tally[1] else []
        verdict: Verdict = farm.judge(parcel.name, self._confidence, shown.places())
        verdict = with_caveats(verdict.adding(list(dict.fromkeys(notes))), read)
        row.verdict, row.file = verdict.level, estimate
        row.remark = " ".join([verdict.headline, *(note.text for note in verdict.warnings)])
        caption = Caption.of(
            title, row.unit, variance, True, previews[variance].span, kriger.samples.points
        )
        outputs.destination(estimate).caption = replace(
            caption.judged(verdict), outlines={"": outline(parcel)}
        )
        return previews

    def _finish(self, found: Property, maps: dict[int, dict[str, Preview]]) -> None:
        """Give all parcels one colour scale and one group, and keep a picture of them."""
        titles = found.title, tr("{field} variance").format(field=found.title)
        stem = self._names.stem(found.subject) if self._joined else ""
        wholes = []
        for kind, palette in enumerate((palettes.VALUES, palettes.ERRORS)):
            names = {number: list(each)[kind] for number, each in maps.items()}
            previews = {number: maps[number][name] for number, name in names.items()}
            span = styles.stretch(np.concatenate([e.bands[0].ravel() for e in previews.values()]))
            style = styles.continuous(palette, *span)
            if self._joined:
                file = f"{stem}{VARIANCE_ENDING * kind}.vrt"
                load = self._whole_loaded and not kind
                wholes.append((self._join(names, file, titles[kind], style, load), span))
            if kind < self._loaded:
                style = self.groups.placing(titles[kind], style)
            for name in names.values():
                self._job.outputs.destination(name).style = style
            cells, power = self.mosaic.paste(previews), 0.5 if kind else 1
            span = np.sign(span) * np.abs(span) ** power
            found.pictures.append(Picture(found.title, cells**power, palette, *span))
        if wholes:
            parts = {self._parcels.parcels[n].name: next(iter(each)) for n, each in maps.items()}
            caption_whole(
                self._job.outputs,
                found.title,
                wholes[0][0],
                *wholes[1],
                parts,
                self._parcels.parcels,
            )

    def _join(self, names: dict[int, str], file: str, title: str, style: Style, load: bool) -> str:
        parcels, outputs = self._parcels.parcels, self._job.outputs
        # Where parcels overlap the smallest has the samples, so it goes on top.
        order = sorted(names, key=lambda number: -parcels[number].geometry.area())
        grids = {names[number]: parcels[number].area.grid for number in order}
        name = outputs.add_raster("OUTPUT_FOLDER", file, load)
        outputs.write_text(name, virtual_raster(grids, self._frame, title))
        outputs.destination(name).title, outputs.destination(name).style = title, style
        return name
