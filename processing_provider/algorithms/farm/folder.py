"""The names of the files in the output folder, and the groups in which they load."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from ...writing.styling import Style

# What follows the stem in the names of a map's files.
ENDINGS = ESTIMATE, VARIANCE, PROBABILITY = "", "_variance", "_probability"
# Two of these and a folder stay within Windows's 260 characters, and within 255 bytes.
_LONGEST_PART = 28
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)[\d¹²³]", re.IGNORECASE)


def plain_name(text: str) -> str:
    """Letters, digits, hyphens and underscores."""
    words = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFC", text))
    return words.strip("_-")[:_LONGEST_PART].rstrip("_") or "map"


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
