"""Which map each name in a rule stands for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from string import ascii_lowercase
from typing import Any

from qgis.core import QgsRasterLayer

from ....core.parsing.units import bare_name
from ....core.runtime import InputError, examples, tr
from ...writing.captions import Caption, caption_of, has_caption

# The title of a parcel's map ends in the parcel's name, and before that in any depth.
_PARCEL, _DEPTH = re.compile(r" – .*"), re.compile(r" [\d.]+(-[\d.]+)? cm\b")


def titles_of(name: str, caption: Caption | None) -> list[str]:
    """A layer's name and then, if it is a map of ours, its subject."""
    return [name, _PARCEL.sub("", caption.title)] if caption else [name]


def _key(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))


def _best(name: str, maps: Sequence[Sequence[str]]) -> list[int]:
    """Of maps with these titles, those that the name fits most nearly."""

    def spellings(title: str) -> list[str]:
        short = bare_name(title)
        loose = title, short, short.removesuffix(" cm"), _DEPTH.sub("", short)
        return [title, *map(_key, loose)]

    spelt = [list(zip(*map(spellings, titles))) for titles in maps]
    for tier, wanted in enumerate([name, *[_key(name)] * 4]):
        if found := [number for number, each in enumerate(spelt) if wanted in each[tier]]:
            return found
    return []


def layers_named(names: Sequence[str], project: Any) -> list[QgsRasterLayer]:
    """The project's rasters that a rule names, with every parcel's. Only on the main thread."""
    layers: dict[str, dict[str, QgsRasterLayer]] = {}
    titles: dict[str, list[str]] = {}
    for layer in project.mapLayers().values() if project else ():
        if isinstance(layer, QgsRasterLayer) and layer.isValid():
            caption = None
            with suppress(InputError):
                caption = caption_of(layer) if has_caption(layer) else None
            whole = (caption and caption.whole) or layer.source()
            layers.setdefault(whole, {})[layer.source()] = layer
            titles.setdefault(whole, []).extend(titles_of(layer.name(), caption))
    wholes = list(layers)
    found = dict.fromkeys(wholes[n] for name in names for n in _best(name, list(titles.values())))
    # The farm's own layer stands for its parts.
    return [
        layer
        for whole in found
        for source, layer in layers[whole].items()
        if source == whole or whole not in layers[whole]
    ]


def number_of(name: str, maps: Sequence[Sequence[str]], ordered: bool) -> int:
    """Each of the `maps` has one title or more. If they are `ordered`, a letter is a place too."""
    letters = list(ascii_lowercase[: len(maps) * ordered])
    found, exact = _best(name, maps), [n for n, titles in enumerate(maps) if name in titles]
    if name in letters:
        # So b is the second map, though the first is of boron, B.
        found = sorted({letters.index(name), *exact})
    elif not found and name.lower() in letters:
        found = [letters.index(name.lower())]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            tr("'{name}' in the rule could be any of: {maps}.").format(
                name=name, maps=examples([maps[each][-1] for each in found], 12)
            ),
            tr("Write the whole name in double quotes, or choose the maps under 'Maps'."),
        )
    known = [f'"{titles[-1]}"' for titles in maps]
    known = [f"{letter} = {each}" for letter, each in zip(letters, known)] or known
    raise unknown_map(name, known)


def unknown_map(name: str, known: Sequence[str] = ()) -> InputError:
    remedy = tr("Choose the maps under 'Maps', or name layers of the project in double quotes.")
    if known:
        remedy += " " + tr("The maps are: {maps}.").format(maps=examples(known, 26))
    return InputError(tr("The rule names '{name}', which is no map.").format(name=name), remedy)
