"""Sets a table on a page."""

from __future__ import annotations

import re
from dataclasses import replace

from .canvas import FAINT, GREY, INK, RIGHT, Box, Canvas, Type
from .sheets import Entry, Rows

ROW = 4.3
_GAP, _PATCH, _WIDEST = 3.0, 3.6, 48
_BODY, _HEAD = Type(8), Type(7, True)


class Table:
    """The first row is the header, whose texts wrap. The first column is set left, others right."""

    def __init__(self, rows: Rows) -> None:
        self.header, self.rows = [_text(each) for each in rows[0]], rows[1:]
        self._widths = []
        for number, title in enumerate(self.header):
            entries = [row[number] for row in self.rows]
            patch = (_PATCH + 1.2) * any(isinstance(each, tuple) for each in entries)
            body = max((_BODY.width(_text(each)) for each in entries), default=0) + patch
            head = max(_HEAD.width(title) / 2.2, *map(_HEAD.width, title.split(" ")))
            self._widths.append(min(max(body, head), _WIDEST) + _GAP * bool(number))
        self.width = sum(self._widths)

    def draw(self, canvas: Canvas, box: Box, name: str) -> tuple[float, Table | None]:
        """Returns where it ends, and a table of the rows that did not fit."""
        squeeze = min(box.width / self.width, 1)
        body, head = (replace(each, size=each.size * squeeze) for each in (_BODY, _HEAD))
        spare = (box.width - self.width * squeeze) / len(self._widths)
        widths = [each * squeeze + spare for each in self._widths]
        lefts = [box.left + sum(widths[:number]) for number in range(len(widths))]
        gaps = [_GAP * squeeze * bool(number) for number in range(len(widths))]
        titles = [head.wrapped(e, w - gap)[:4] for e, w, gap in zip(self.header, widths, gaps)]
        top = box.top + head.line * max(map(len, titles)) + 0.6
        fitting = max(int((box.top + box.height - top + 0.01) / ROW), 0)
        if not fitting:
            return box.top, self
        for number, lines in enumerate(titles):
            height = head.line * len(lines)
            place = Box(lefts[number], top - 0.6 - height, widths[number], height)
            canvas.text(place, lines, replace(head, align=RIGHT * bool(number)), f"{name} header")
        canvas.shape(Box(box.left, top - 0.2, box.width, 0.2).corners(), INK)
        for row in self.rows[:fitting]:
            for number, entry in enumerate(row):
                left, width = lefts[number] + gaps[number], widths[number] - gaps[number]
                if isinstance(entry, tuple):
                    # Colours stand before a name, and after a number.
                    start = left + (width - _PATCH) * bool(number)
                    patch = Box(start, top + 0.75, _PATCH, ROW - 1.5)
                    canvas.shape(patch.corners(), entry[1], GREY)
                    left, width = left + (_PATCH + 1.2) * (not number), width - _PATCH - 1.2
                place = Box(left, top + (ROW - body.line) / 2, width, body.line)
                text = body.shortened(_text(entry), width + 0.6)
                canvas.text(place, [text], replace(body, align=RIGHT * bool(number)), name)
            top += ROW
        canvas.shape(Box(box.left, top + 0.1, box.width, 0.15).corners(), FAINT)
        rest = self.rows[fitting:]
        return top + 0.3, Table([self.header, *rest]) if rest else None


def _text(entry: Entry) -> str:
    return re.sub(r"[\t\r\n]+", " ", entry[0] if isinstance(entry, tuple) else entry)
