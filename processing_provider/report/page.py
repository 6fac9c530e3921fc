"""Builds a self-contained HTML page. Everything given to it is text, never markup."""

from __future__ import annotations

import base64
import numbers
import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any

from ...core.assessment.verdict import Verdict
from ...core.parsing.account import Dropped, Understood
from ...core.parsing.roles import PROPERTY
from ...core.runtime import Note, examples, figure, tr
from ..framework.about import version
from ..framework.job import Job
from ..framework.log import with_caveats
from .pictures import render
from .style import STYLE

# Text that is set like a number: a rounded figure, or two with an ellipsis or ± between them.
_FIGURES = re.compile(r"[-+]?\d[\d.]*( […±] [-+]?\d[\d.]*)?")
_SHORT_TABLE = 15


class Page:
    """A report. Build it only if `job.outputs.wants("REPORT")`, and end with `write`.

    First comes what a client reads; then call `fold`, and add the evidence. `unit` is that of the
    values.
    """

    def __init__(self, job: Job, title: str, subtitle: str = "", unit: str = "") -> None:
        self._job, self._title, self.unit = job, title, unit
        self._shown: set[str] = set()
        aside = " · ".join(filter(None, [subtitle, job.title, f"SoilKrige {version()}"]))
        self._parts = [f"<h1>{escape(title)}</h1>", f'<p class="aside">{escape(aside)}</p>']
        self._front = self._parts
        self._folds: list[list[str]] | None = None
        job.announce(tr("Writing the report"))

    def fold(self) -> None:
        """From here on each section is folded away under its heading, until opened or printed."""
        self._folds = self._folds or []

    def heading(self, text: str, level: int = 2) -> None:
        heading = f"<h{level}>{escape(text)}</h{level}>"
        if level == 2 and self._folds is not None:
            self._parts = [f"<summary>{heading}</summary>"]
            self._folds.append(self._parts)
        else:
            self._parts.append(heading)

    def key_figures(self, figures: Iterable[Sequence[str]]) -> None:
        """A box for each: its name, the figure with its unit, and any remark."""
        boxes = (
            f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd>"
            + "".join(f'<dd class="aside">{escape(each)}</dd>' for each in remarks)
            + "</div>"
            for name, value, *remarks in figures
        )
        self._parts.append(f"<dl>{''.join(boxes)}</dl>")

    def paragraph(self, text: str, aside: bool = False) -> None:
        self._shown.add(text)
        self._parts.append(f"<p{_class('aside', aside)}>{escape(text)}</p>")

    def code(self, text: str) -> None:
        self._parts.append(f"<p><code>{escape(text)}</code></p>")

    def verdict(self, verdict: Verdict) -> None:
        verdict = with_caveats(verdict, self._job.notes)
        items = "".join(f"<li>{escape(note.text)}</li>" for note in verdict.warnings)
        self._shown.update([verdict.headline, *(note.text for note in verdict.warnings)])
        self._shown.update(note.text for note in self._job.notes if note.text in verdict.summary)
        self._parts.append(
            f'<div class="verdict {verdict.level}">'
            f"<p><strong>{escape(verdict.headline)}</strong></p>"
            f"<p>{escape(verdict.summary)}</p>{f'<ul>{items}</ul>' if items else ''}</div>"
        )

    def table(
        self, header: Sequence[str], rows: Iterable[Sequence[Any]], chosen: int | None = None
    ) -> None:
        """Numbers are rounded and set right; None is a dash. The row `chosen` is marked."""
        rows = list(rows)
        numeric = [
            any(_is_figure(row[place], place) for row in rows) for place in range(len(header))
        ]

        def cells(tag: str, row: Sequence[Any]) -> str:
            return "".join(
                f"<{tag}{_class('number', right)}>{_cell(value)}</{tag}>"
                for value, right in zip(row, numeric)
            )

        body = "".join(
            f"<tr{_class('chosen', number == chosen)}>{cells('td', row)}</tr>"
            for number, row in enumerate(rows)
        )
        self._parts.append(
            f"<table{_class('short', len(rows) <= _SHORT_TABLE)}><thead><tr>{cells('th', header)}"
            f"</tr></thead><tbody>{body}</tbody></table>"
        )

    def facts(self, rows: Iterable[tuple[str, Any]]) -> None:
        body = "".join(
            f"<tr><th>{escape(name)}</th><td>{_cell(value)}</td></tr>" for name, value in rows
        )
        self._parts.append(f"<table><tbody>{body}</tbody></table>")

    def figure(
        self, draw: Callable[[Any], object], caption: str, size: tuple[float, float] = (9.0, 3.8)
    ) -> None:
        """`draw` gets a matplotlib Figure of this size in inches. Pass users' words through
        `literal`.
        """
        self._job.progress.check()
        try:
            picture, width = render(draw, size)
        except ImportError:
            self._job.warn(tr("The report has no figures, because matplotlib is not installed."))
            return
        except Exception as error:
            # The results matter more than one picture of them.
            self._job.warn(tr("A figure could not be drawn: {reason}").format(reason=repr(error)))
            return
        data = base64.b64encode(picture).decode()
        self._parts.append(
            f'<figure><img alt="{escape(caption)}" width="{round(100 * width)}" '
            f'src="data:image/png;base64,{data}"><figcaption>{escape(caption)}</figcaption></figure>'
        )

    def _add_understood(self) -> None:
        """The columns of each table that was read, and the rows that were left out."""
        tables: dict[str, dict[str, tuple[str, str]]] = {}
        for note in self._job.notes:
            for name, role, unit in note.columns if isinstance(note, Understood) else ():
                columns = tables.setdefault(getattr(note, "table", ""), {})
                if name not in columns or role == PROPERTY:
                    columns[name] = role, unit
        if tables:
            self._parts.append(f"<h2>{escape(tr('What was understood'))}</h2>")
        for table, columns in tables.items():
            kinds: dict[tuple[str, str], list[str]] = {}
            for name, kind in columns.items():
                kinds.setdefault(kind, []).append(name)
            self.table(
                [tr("Columns of '{table}'").format(table=table), tr("Role"), tr("Unit")],
                (
                    [examples(names, 20), tr(role), unit or None]
                    for (role, unit), names in kinds.items()
                ),
            )
        if left_out := [note for note in self._job.notes if isinstance(note, Dropped)]:
            self._parts.append(_list(left_out))
            self._shown.update(note.text for note in left_out)
        elif tables:
            self.paragraph(tr("No row was left out."), aside=True)

    def write(self, methods: str = "") -> None:
        """Add the job's notes and any methods paragraph, and write REPORT. No warning is folded."""
        self._parts = self._front
        self._add_understood()
        notes = [note for note in self._job.notes if note.text not in self._shown]
        if warnings := [note for note in notes if note.warning]:
            self._front += [f"<h2>{escape(tr('Also note'))}</h2>", _list(warnings)]
        self.fold()
        if len(notes) > len(warnings):
            self.heading(tr("Samples and choices"))
            self._parts.append(_list(note for note in notes if not note.warning))
        if methods:
            self.heading(tr("Methods paragraph"))
            self.paragraph(methods)
        if self._folds:
            hint = tr("The evidence, for whoever checks this work. Click a heading to open it.")
            self._front.append(f'<p class="aside hint">{escape(hint)}</p>')
        head = (
            '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
            f"<title>{escape(self._title)}</title><style>{STYLE}</style>"
        )
        folds = (f"<details>{''.join(each)}</details>" for each in self._folds or ())
        body = "\n".join([*self._front, *folds])
        page = f"<!DOCTYPE html>\n<html><head>{head}</head><body>\n{body}\n</body></html>\n"
        self._job.outputs.write_text("REPORT", page)


def _class(name: str, applies: bool) -> str:
    return f' class="{name}"' if applies else ""


def _list(notes: Iterable[Note]) -> str:
    items = (
        f"<li{_class('warning', note.warning)}>{'⚠ ' * note.warning}{escape(note.text)}</li>"
        for note in notes
    )
    return f"<ul>{''.join(items)}</ul>"


def _is_figure(value: Any, column: int) -> bool:
    written = column and isinstance(value, str) and _FIGURES.fullmatch(value)
    return bool(written) or isinstance(value, numbers.Real)


def _cell(value: Any) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return figure(float(value))
    return "–" if value is None else escape(str(value))
