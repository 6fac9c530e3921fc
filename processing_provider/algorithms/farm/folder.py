"""The output folder: what lies where, the names of its files, and the groups that they load in."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...writing.outputs import VECTOR, Outputs
from ...writing.styling import Style

# What follows the stem in the names of a map's files.
ENDINGS = ESTIMATE, VARIANCE, PROBABILITY, CHANGE = "", "_variance", "_probability", "_change"
MAPS = "maps"
# Two of these and a folder stay within Windows's 260 characters, and within 255 bytes.
_LONGEST_PART = 28
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)[\d¹²³]", re.IGNORECASE)


def plain_name(text: str) -> str:
    """Letters, digits, hyphens and underscores."""
    words = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFC", text))
    return words.strip("_-")[:_LONGEST_PART].rstrip("_") or "map"


class Folder:
    """With the client's pages, those, the report and the table lie at the top, and the maps below.

    Scripts that ask for no pages, and projects that show the folder's maps, find them at the top.
    """

    def __init__(self, outputs: Outputs, name: str) -> None:
        self._outputs, top = outputs, Path(outputs.destination("OUTPUT_FOLDER").result)
        self.has_pages = outputs.wants("PDF")
        flat = not self.has_pages or any(top.glob(f"*{VARIANCE}.tif"))
        self.maps = top if flat else top / MAPS
        self.tables, self._copies = ["OUTPUT"], dict[str, str]()
        if not self.has_pages:
            return
        wanted = {"PDF": f"{FileNames().stem(name)}.pdf", "REPORT": "report.html"}
        for output, file in {**wanted, "OUTPUT": "means.csv"}.items():
            given = outputs.destination(output) if outputs.wants(output) else None
            if (given and given.path and given.path.parent == top) or outputs.involves(top / file):
                continue
            if output == "OUTPUT":
                self.tables.append(outputs.add_file(top / file, VECTOR))
            elif given and given.temporary:
                given.path = outputs.destination(outputs.add_file(top / file)).path
            elif given:
                self._copies[output] = outputs.add_file(top / file)

    def complete(self) -> None:
        """With copies of what was asked for elsewhere."""
        for output, copy in self._copies.items():
            self._outputs.write_bytes(copy, Path(self._outputs.readable(output)).read_bytes())


class FileNames:
    """Stems that any system accepts, and that differ by more than letter case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def stem(self, *parts: str) -> str:
        stem = first = "_".join(map(plain_name, parts))
        number = 1
        while _DEVICES.fullmatch(stem) or any(stem.casefold() + e in self._taken for e in ENDINGS):
            number += 1
            stem = f"{first}_{number}"
        self._taken.update(stem.casefold() + ending for ending in ENDINGS)
        return stem


class LayerGroups:
    """A run's groups in the layer tree. Only the first is shown, since each hides the next."""

    def __init__(self) -> None:
        self._titles: list[str] = []
        self._groups: Sequence[Any] = ()

    def placing(self, title: str, style: Style) -> Style:
        """The style, which also moves a layer that is in a project to its group."""
        self._titles.append(title)
        number = len(self._titles) - 1

        def apply(layer: Any) -> None:
            style(layer)
            node = layer.project().layerTreeRoot().findLayer(layer) if layer.project() else None
            if node is None:
                return
            parent = node.parent()
            self._groups = self._groups or self._make(parent, parent.children().index(node))
            moved = node.clone()
            # All have the same legend.
            moved.setExpanded(not self._groups[number].children())
            self._groups[number].addChildNode(moved)
            parent.removeChildNode(node)

        return apply

    def keep_outside(self, layer: Any) -> None:
        """A style. QGIS loads a layer beside the last one, which may be in a group by then."""
        node = layer.project().layerTreeRoot().findLayer(layer) if layer.project() else None
        if node is not None and (group := node.parent()) in self._groups:
            above = group.parent()
            above.insertChildNode(above.children().index(self._groups[0]), node.clone())
            group.removeChildNode(node)
            group.setExpanded(False)

    def _make(self, parent: Any, place: int) -> list[Any]:
        groups = [parent.insertGroup(place + n, title) for n, title in enumerate(self._titles)]
        for number, group in enumerate(groups):
            group.setItemVisibilityChecked(not number)
            group.setExpanded(False)
        return groups
