"""The classes of each property on the pages: those given, or else those of the last time."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from zlib import crc32

from qgis.core import QgsApplication

from ....core.parsing.encodings import decode
from ....core.parsing.numbers import parse_list, plain_text
from ....core.parsing.table import Sheet
from ....core.parsing.units import bare_name
from ....core.runtime import InputError, Note, OutputError, examples, tr
from ...framework.job import Job
from ...parameters import declare
from ...parameters.declare import Parameter
from ...writing.scales import Scale
from .folder import plain_name

FILE_NAME = "classes.txt"
_MOST_CLASSES = 12
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d+)?|\.\d+)([eE][-+]?\d+)?")


def classes_parameter() -> Parameter:
    return declare.text(
        "CLASSES",
        tr("Classes"),
        tr(
            "For the pages, such as 'pH: low 6 adequate 7 high; K: 120 240', or a file of such "
            "lines. Empty: those that this client or this folder had before, or else round ones."
        ),
    )


def parse_classes(text: str) -> dict[str, Scale | None]:
    """By the name before the colon. None where nothing follows it, which asks for new classes."""
    written: dict[str, str] = {}
    name = ""
    for piece in filter(str.strip, re.split(r"[;\n]", text)):
        if named := re.fullmatch(r"(.+)[:=](.*)", piece.strip()):
            name, piece = named[1].strip(), named[2]
            if name in written:
                raise _unreadable(tr("'{name}' is given classes twice.").format(name=name))
        written[name] = f"{written.get(name, '')} {piece}".strip()
    return {name: _scale(each) if each else None for name, each in written.items()}


def _scale(text: str) -> Scale:
    """Between the numbers stand the names. With '<' between all, names may hold numbers."""
    parts = text.split("<") if "<" in text else text.strip("[]() ").split()
    edges, names = list[float](), [""]
    for part in (each.strip(" ,") for each in parts):
        if _NUMBER.fullmatch(part):
            edges += parse_list(part)
            names.append("")
        else:
            names[-1] = f"{names[-1]} {part}".strip()
    rising = all(low < high for low, high in zip(edges, edges[1:]))
    if not (0 < len(edges) < _MOST_CLASSES and rising and all(names) == any(names)):
        cause = tr(
            "The classes '{text}' need from 1 to 11 rising numbers, and a name for each class or "
            "for none."
        )
        raise _unreadable(cause.format(text=text[:80]))
    return Scale.between(edges, names=names * any(names))


def _unreadable(cause: str) -> InputError:
    return InputError(cause, tr("Write them as in 'pH: low 6 adequate 7 high; K: 120 240'."))


def _written(scale: Scale) -> str:
    edges = list(map(plain_text, scale.edges))
    named = [each for pair in zip(scale.names, edges) for each in pair] + list(scale.names[-1:])
    return " < ".join(named or edges)


class Classes:
    """The earlier ones lie in the `folder`, if it has pages, and with QGIS's own settings."""

    def __init__(
        self, job: Job, folder: Path | None, mapped: Mapping[str, Iterable[str]], sheet: Sheet
    ) -> None:
        """`mapped` has for each column the names by which it, or one of its depths, is known."""
        self._job, client = job, _file_stem(job.text("CLIENT"))
        profile = Path(QgsApplication.qgisSettingsDirPath(), "soilkrige", "clients")
        self._files = [profile / f"{client}.txt"] if client else []
        self._files += [folder / FILE_NAME] if folder else []
        self._earlier = {file: _read(file) for file in self._files}
        self._used: dict[str, Scale] = {}
        text = job.text("CLASSES").strip()
        stored = os.path.isfile(text)
        given = _read(Path(text)) if stored else parse_classes(text)
        if "" in given and len(mapped) > 1:
            raise _unreadable(tr("It is not said to which property the classes belong."))
        self._given = {(name or next(iter(mapped))).casefold(): e for name, e in given.items()}
        known = {name.casefold() for names in mapped.values() for name in names}
        known |= {each.casefold() for e in sheet.columns for each in (e, bare_name(e))}
        if not stored and (unknown := [e for e in given if e and e.casefold() not in known]):
            raise InputError(
                tr("There are classes for '{name}', which is not in the table.").format(
                    name=unknown[0]
                ),
                tr("Choose from: {choices}.").format(choices=examples(list(mapped), 30)),
            )

    def of(self, title: str, names: Sequence[str], fresh: Scale) -> tuple[Scale, bool]:
        """The scale, and whether it is the user's. It is kept under `title`, which has the unit."""
        for name in map(str.casefold, (title, *names)):
            if name in self._given:
                self._used[title] = self._given[name] or fresh
                return self._used[title], self._given[name] is not None
        for file, earlier in self._earlier.items():
            if scale := earlier.get(title):
                self._used[title] = scale
                self._job.record(Note(tr("Classes are kept from '{file}'.").format(file=file)))
                if len(set(scale.classes(fresh.edges))) == 1 < len(fresh.edges) and not scale.names:
                    text = tr(
                        "The earlier classes of {field} hide its pattern. For new ones, give "
                        "'{name}:' as the classes."
                    )
                    self._job.warn(text.format(field=title, name=bare_name(names[-1])))
                return scale, bool(scale.names)
        self._used[title] = fresh
        return fresh, False

    def keep(self) -> None:
        for file, earlier in self._earlier.items():
            scales = {**earlier, **self._used}
            lines = [f"{name}: {_written(each)}\n" for name, each in scales.items() if each]
            try:
                self._job.outputs.write_text(self._job.outputs.add_file(file), "".join(lines))
            except OutputError as error:
                self._job.warn(tr("The classes are not kept: {reason}").format(reason=error))


def _file_stem(name: str) -> str:
    """The same whatever the letter case and the punctuation."""
    words = re.findall(r"\w+", name.casefold())
    return f"{plain_name(' '.join(words))}_{crc32(' '.join(words).encode()):08x}" if words else ""


def _read(file: Path) -> dict[str, Scale | None]:
    try:
        with suppress(FileNotFoundError):
            return parse_classes(decode(file.read_bytes())[0])
    except (OSError, InputError) as error:
        raise InputError(
            tr("The classes in '{file}' cannot be read: {reason}").format(file=file, reason=error),
            tr("Mend the file, or delete it."),
        ) from error
    return {}
