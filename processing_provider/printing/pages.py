"""Lays out the client's pages, on A4."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from ...core.runtime import SILENT, Progress, tr
from ..writing.captions import Caption
from ..writing.palettes import LEVELS
from .canvas import FAINT, GREY, HEIGHT, INK, RIGHT, WIDTH, Box, Canvas, Type
from .ground import rounded
from .maps import Placing, draw_bearings
from .sheets import Entry, Panel, Rows, Sheet
from .tables import ROW, Table

_MARGIN, _GAP, _TOP, _BOTTOM = 12, 7, 29, HEIGHT - 14
_FULL = WIDTH - 2 * _MARGIN
_COLUMN, _WIDEST_COLUMN, _BEARINGS, _INSET = 92, 150, 10, 36
_KEY, _MOST_LINES = 135, 6
_SMALL = Type(7.5)


@dataclass(frozen=True, eq=False)
class Summary:
    """The first page of a farm. The one panel of its `key` shows the parcels."""

    key: Sheet
    paragraphs: Sequence[str]
    tables: Sequence[Rows]


def draw_pages(
    canvas: Canvas,
    sheets: Sequence[Sheet],
    summary: Summary | None = None,
    progress: Progress = SILENT,
) -> None:
    pages = _Pages(canvas)
    if summary:
        pages.summary(summary)
    for sheet in progress.each(sheets):
        pages.sheet(sheet)


class _Pages:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._count = canvas, 0

    def summary(self, summary: Summary) -> None:
        canvas, key = self._canvas, summary.key
        self._start(key)
        tables, left = list(map(Table, summary.tables)), _MARGIN + _KEY + _GAP
        width, top = WIDTH - _MARGIN - left, _TOP + 1.0
        moved = _moved(Placing(key, Box(0, 0, _KEY, _KEY)))
        texts = [(key.caption.headline, Type(11, True))]
        for text, kind in texts + [(each, Type(8.5)) for each in [*summary.paragraphs, *moved]]:
            lines = kind.wrapped(text, width)
            canvas.text(Box(left, top, width, kind.line * len(lines)), lines, kind, "summary")
            top += kind.line * len(lines) + 2.2
        # The tables go beside the map if they fit there, and else below it.
        needed = sum(ROW * len(each.rows) + 12 for each in tables)
        beside = top + needed < _BOTTOM and all(each.width < width for each in tables)
        height = _BOTTOM - _TOP if beside else float(np.clip(_BOTTOM - _TOP - needed, 72, 110))
        box = Box(_MARGIN, _TOP, _KEY, height - _BEARINGS)
        placing = Placing(key, box).raised()
        placing.draw(canvas, key.panels[0], "parcels", 0.85)
        strip = box._replace(top=placing.bottom, height=_BEARINGS)
        draw_bearings(canvas, strip, key.ground, placing.zoom, _samples(key.caption))
        top = 2 + (top if beside else max(top, placing.bottom + _BEARINGS))
        for each in tables:
            top = self._flow(key, each, top, left if beside else _MARGIN) + 5

    def sheet(self, sheet: Sheet) -> None:
        self._start(sheet)
        keys = [Table(each) for each in _keys(sheet)]
        table = Table(sheet.table) if len(sheet.table) > 1 else None
        width = max(_COLUMN, *(each.width for each in [*keys, *filter(None, [table])]))
        width = min(width, _WIDEST_COLUMN)
        left = WIDTH - _MARGIN - width
        field = Box(_MARGIN, _TOP, left - _GAP - _MARGIN, _BOTTOM - _TOP)
        bottom = self._verdict(sheet, _moved(Placing(sheet, field))) - 3
        self._maps(sheet, field._replace(height=bottom - _TOP))
        top = float(_TOP)
        for each in keys:
            top = each.draw(self._canvas, Box(left, top, width, bottom - top), "legend")[0] + 4
        if table:
            room = bottom - top - (_INSET - 6) * bool(sheet.inset)
            top, table = table.draw(self._canvas, Box(left, top, width, room), "table")
            top += 4
        if sheet.inset:
            self._inset(sheet, sheet.inset, Box(left, top, width, min(bottom - top, _INSET + 8)))
        if table:
            self._flow(sheet, table, _BOTTOM)

    def _start(self, sheet: Sheet) -> None:
        canvas, caption, grey = self._canvas, sheet.caption, Type(7, colour=GREY)
        canvas.page()
        self._count += 1
        client = Type(12, True, align=RIGHT).fitted(caption.client, 115, 7)
        name = client.shortened(" ".join(caption.client.split()), 115)
        room = _FULL - client.width(name) - _GAP
        title = Type(17, True).fitted(sheet.title, room, 10)
        text = title.shortened(" ".join(sheet.title.split()), room)
        canvas.text(Box(_MARGIN, 18 - title.line, room, title.line), [text], title, "title")
        place = Box(WIDTH - _MARGIN - 115, 17.4 - client.line, 115, client.line)
        canvas.text(place, [name], client, "client")
        facts = [
            text.format(value=value)
            for text, value in (
                (tr("Depth: {value}"), caption.depth),
                (tr("Sampled: {value}"), caption.date),
            )
            if value
        ]
        if sheet.ground.metres and all(each.border for each in sheet.panels[0].patches):
            (area,) = sheet.ground.areas([sum(each.area() for each in sheet.outlines.values())])
            facts.append(f"{area} ha")
        kind = Type(9.5, colour=GREY)
        line = kind.shortened("   ·   ".join(facts), _FULL)
        canvas.text(Box(_MARGIN, 19, _FULL, kind.line), [line], kind, "facts")
        canvas.shape(Box(_MARGIN, 25, _FULL, 0.35).corners(), INK)
        canvas.shape(Box(_MARGIN, _BOTTOM + 2, _FULL, 0.15).corners(), FAINT)
        made = [e for e in ("SoilKrige", str(date.today()), sheet.ground.frame.crs.authid()) if e]
        foot = Box(_MARGIN, _BOTTOM + 3, _FULL / 2, grey.line)
        canvas.text(foot, ["  ·  ".join(made)], grey, "made")
        foot = foot._replace(left=WIDTH / 2)
        canvas.text(foot, [str(self._count)], replace(grey, align=RIGHT), "page")

    def _flow(self, sheet: Sheet, table: Table | None, top: float, left: float = _MARGIN) -> float:
        """From `top` on, over as many pages as it takes. Returns where it ends."""
        while table:
            box = Box(left, top, min(WIDTH - _MARGIN - left, 2 * table.width), _BOTTOM - top)
            top, table = table.draw(self._canvas, box, "table")
            if table:
                self._start(sheet)
                top = _TOP
        return top

    def _maps(self, sheet: Sheet, box: Box) -> None:
        """Side by side, in the grid that makes them largest."""
        canvas, count, kind = self._canvas, len(sheet.panels), Type(9, True)
        head = (kind.line + 1) * (count > 1)

        def cell(across: int, number: int) -> Box:
            width = (box.width + 3) / across
            height = (box.height - _BEARINGS) / math.ceil(count / across)
            left, top = box.left + number % across * width, box.top + number // across * height
            return Box(left, top + head, width - 3, height - head - 2 * (count > 1))

        across = max(range(1, count + 1), key=lambda each: Placing(sheet, cell(each, 0)).zoom)
        for number, panel in enumerate(sheet.panels):
            place = cell(across, number)
            placing = Placing(sheet, place).raised()
            if head:
                heading = Box(place.left, place.top - head, place.width, kind.line)
                canvas.text(heading, [kind.shortened(panel.title, place.width)], kind, "heading")
            placing.draw(canvas, panel, "map", 1 if count == 1 else 0.65)
        strip = Box(box.left, placing.bottom + 1, box.width, _BEARINGS - 1)
        draw_bearings(canvas, strip, sheet.ground, placing.zoom, _samples(sheet.caption))

    def _inset(self, sheet: Sheet, panel: Panel, box: Box) -> None:
        canvas, scale, width = self._canvas, panel.scale, 0.52 * box.width
        Placing(sheet, box._replace(width=width)).raised().draw(canvas, panel, "error map", 0.4)
        left = box.left + width + 4
        beside = Box(left, box.top, box.left + box.width - left, box.height + ROW)
        entries: list[Entry] = [panel.key]
        entries += zip(scale.labels, scale.colours)
        rows = [[each] for each in entries]
        top = Table(rows).draw(canvas, beside, "error legend")[0] + 1
        kind = Type(6.5, colour=GREY)
        lines = kind.wrapped(tr("How far the true value typically is from the map."), beside.width)
        if (height := kind.line * len(lines)) <= box.top + box.height - top + 2:
            canvas.text(beside._replace(top=top, height=height), lines, kind, "error meaning")

    def _verdict(self, sheet: Sheet, further: Sequence[str]) -> float:
        """At the foot of the page. Returns its top."""
        caption, width, bold = sheet.caption, _FULL - 5, Type(10, True)
        lines = [e for note in (*sheet.notes, *further) for e in _SMALL.wrapped(note, width)]
        said = list[str]()
        for number, remark in enumerate(caption.remarks):
            wrapped = _SMALL.wrapped(remark, width)
            if len(said) + len(wrapped) > _MOST_LINES:
                text = tr("Further cautions, which the report gives: {count}.")
                said.append(text.format(count=len(caption.remarks) - number))
                break
            said += wrapped
        headline, lines = bold.wrapped(caption.headline, width)[:3], said + lines
        heights = bold.line * len(headline), _SMALL.line * len(lines)
        left, top = _MARGIN + 5, _BOTTOM - sum(heights)
        if sum(heights):
            mark = Box(_MARGIN, top, 2, sum(heights))
            self._canvas.shape(mark.corners(), LEVELS.get(caption.level, FAINT))
            self._canvas.text(Box(left, top, width, heights[0]), headline, bold, "verdict")
            place = Box(left, top + heights[0], width, heights[1])
            self._canvas.text(place, lines, _SMALL, "remarks")
        return top


def _keys(sheet: Sheet) -> list[Rows]:
    """A legend for each scale, with the area in each class of each map that has it."""
    keys: list[Rows] = []
    for key in dict.fromkeys(each.key for each in sheet.panels):
        panels = [each for each in sheet.panels if each.key == key]
        scale, unit = panels[0].scale, sheet.ground.area_unit
        columns: list[list] = [[key, *zip(scale.labels, scale.colours)]]
        for panel in panels:
            sizes = panel.sizes()
            title = f"{panel.title} ({unit})" if len(panels) > 1 else unit
            columns.append([title, *sheet.ground.areas(sizes, [sizes.sum() / 4])])
        if len(panels) == 1:
            shares = 100 * sizes / (sizes.sum() or 1)
            columns.append(["%", *rounded(shares, 0)])
        keys.append(list(zip(*columns)))
    return keys


def _samples(caption: Caption) -> str:
    text = tr("Samples: {count}")
    if len(caption.places) < caption.sample_count:
        text = tr("Samples: {shown} of {count}")
    return text.format(shown=len(caption.places), count=caption.sample_count) * bool(caption.places)


def _moved(placing: Placing) -> list[str]:
    return [tr("The parcels lie far apart, and are set in rows here.")] * placing.rearranged
