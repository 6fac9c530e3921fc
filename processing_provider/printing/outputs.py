"""The page's parameters, and the calls by which an algorithm gets its page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

from qgis.core import QgsGeometry

from ...core.runtime import figure, tr
from ..framework.job import Job
from ..parameters import declare
from ..parameters.declare import Parameter
from ..reading.frame import Frame
from ..writing import palettes
from ..writing.captions import AREAS, Caption, outline_text, stored_caption
from ..writing.scales import Scale
from .pages import Summary, draw_pages
from .pdf import pdf_of
from .sheets import Sheet, area_sheets


def client_parameter() -> Parameter:
    return declare.text(
        "CLIENT", tr("Client"), tr("The farm or the client, for the head of each page.")
    )


def pdf_output() -> Parameter:
    return declare.file_output(
        "PDF",
        tr("Pages for the client"),
        tr("The maps on A4, with the parcels' hectares and figures."),
        "PDF (*.pdf)",
    )


def write_pdf(job: Job, sheets: Sequence[Sheet], summary: Summary | None = None) -> None:
    first = summary.key if summary else sheets[0]
    title = " – ".join(filter(None, (first.caption.client, first.title)))
    progress = job.progress.part(0)
    pages = pdf_of(title, lambda canvas: draw_pages(canvas, sheets, summary, progress))
    job.outputs.write_bytes("PDF", pages)


def print_areas(
    job: Job,
    output: str,
    frame: Frame,
    field: str,
    areas: Sequence[tuple[QgsGeometry, float]],
    *,
    title: str,
    unit: str = "",
    labels: Sequence[str] = (),
    parcels: Mapping[str, QgsGeometry] | None = None,
    table: Sequence[Sequence[str]] = (),
    remarks: Sequence[str] = (),
    like: str = "",
) -> None:
    """Style and caption the polygons of `output`, once they are written and judged; and write PDF.

    `areas` have the values of their `field`, and `labels` name those values in rising order. The
    `table` starts with its header, and a parcel's row with its name. The client and the date are
    those of the map at the source `like`, and the depths those of all RASTERS.
    """
    scale = Scale.of_values([value for _, value in areas], palettes.AMOUNTS, labels)
    sources = [like, *(each.source for each in job.inputs.rasters.get("RASTERS", ()))]
    maps = list(filter(None, map(stored_caption, filter(None, dict.fromkeys(sources)))))
    earlier = maps[0] if maps else Caption()
    caption = Caption(
        title,
        unit,
        kind=AREAS,
        field=field,
        scale=asdict(scale),
        client=job.text("CLIENT").strip() or earlier.client,
        date=earlier.date,
        depth=", ".join(dict.fromkeys(each.depth for each in maps if each.depth)),
        outlines={name: outline_text(each) for name, each in (parcels or {}).items()},
        table=[list(map(str, row)) for row in table],
    ).judged(job.verdict)
    caption = replace(caption, remarks=list(dict.fromkeys([*remarks, *caption.remarks])))
    if job.outputs.wants(output):
        destination = job.outputs.destination(output)
        destination.style, destination.caption = scale.areas(field), caption
    if job.outputs.wants("PDF"):
        classed = [(shape, int(scale.classes(value)), figure(value)) for shape, value in areas]
        write_pdf(job, area_sheets(caption, frame, scale, classed))
