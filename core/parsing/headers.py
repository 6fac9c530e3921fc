"""Knows coordinate columns by their names in English, Portuguese, Spanish, French and German."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

# The words for x and for y, the most telling first. The first kind is in degrees.
_KINDS = (
    (
        "longitude longitud lon long lng lange laenge langengrad laengengrad",
        "latitude latitud lat breite breitengrad",
    ),
    ("x xcoord coordx xcoor xutm utmx xpos posx", "y ycoord coordy ycoor yutm utmy ypos posy"),
    (
        "easting eastings east este leste est ost ostwert rechtswert rechts rw abscisse utme",
        "northing northings north norte nord nordwert hochwert hoch hw ordonnee utmn",
    ),
    ("e", "n"),
)
# What else a coordinate's name may hold. Any other word, as in "Y offset", makes it something else.
_FILLER = re.compile(
    r"\d+[ns]?|[dglmnsewo]|co+rd\w*|koord\w*|utm|gps|gnss|wgs|etrs|sirgas|nad|gda|mga|sad|epsg|rd|gk"
    r"|lambert|rgf|lv|ch|osgb|bng|geo\w*|pos\w*|point|ponto|punto|punkt|dd|dms|gms|ddm|dec\w*|dez\w*"
    r"|deg\w*|gra[ud]\w*|met(er|re|ro)s?|ft|feet|km|zon[ae]|fuso|huso|wert|sample|site|de|em|en|in"
    r"|south|sul|sur|sud|west|oeste|ouest|north|norte|nord|east|este|leste|est|ost"
)
_NEGATIVE = ({"w", "west", "oeste", "ouest"}, {"s", "south", "sul", "sur", "sud"})
_POSITIVE = ({"e", "east", "este", "leste", "est", "ost"}, {"n", "north", "norte", "nord"})


@dataclass(frozen=True)
class Axis:
    """`index` is 0 for x and 1 for y. `doubt` counts the words that say nothing of it."""

    index: int
    kind: int
    doubt: int

    @property
    def in_degrees(self) -> bool:
        return self.kind == 0


def words_of(name: str) -> list[str]:
    """In lower case, without accents; parted at capitals, digits and punctuation."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower())


@lru_cache(20_000)
def axis_named(name: str) -> Axis | None:
    words = words_of(name[:80])
    for kind, both in enumerate(_KINDS):
        for index, known in enumerate(both):
            rest = [word for word in words if word not in known.split()]
            if len(rest) == len(words):
                continue
            # N is nitrogen too, and "N (%)" or "N 2020" nothing else.
            if kind == 3 and ("%" in name or (rest and all(word.isdigit() for word in rest))):
                return None
            if all(_FILLER.fullmatch(word) or word in _KINDS[1][index].split() for word in rest):
                return Axis(index, kind, len(rest))
    return None


def coordinate_pairs(names: Sequence[object]) -> list[tuple[int, int]]:
    """The positions of the x and y columns, the likeliest pair first."""
    axes = {
        position: axis
        for position, name in enumerate(names)
        if isinstance(name, str) and (axis := axis_named(name))
    }
    ranked = sorted(
        (x.kind, x.doubt + y.doubt, abs(first - second), first, second)
        for first, x in axes.items()
        for second, y in axes.items()
        if (x.index, y.index) == (0, 1) and x.kind == y.kind
    )
    return [(first, second) for *_, first, second in ranked]


def hemisphere_named(name: str, index: int) -> str:
    """S for 'Latitude (S)' and W for 'Longitude W'; O for 'Länge O'; otherwise empty."""
    words = set(words_of(name))
    if words & _POSITIVE[index]:
        return ""
    return "WS"[index] if words & _NEGATIVE[index] else "O" if "o" in words and not index else ""
