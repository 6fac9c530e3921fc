"""What a column is for, by its name and its entries.

The names are in English, Portuguese, Spanish, French, German and Dutch, without accents.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from ..runtime import InputError, translatable
from .numbers import read_numbers
from .units import LENGTH_WORDS, bare_name, is_content, unit_in

IDENTIFIER, POSITION = translatable("identifier"), translatable("position")
DEPTH, DATE, GROUP = translatable("depth"), translatable("date"), translatable("group")
PROPERTY, FLAG, LIMIT = translatable("property"), translatable("flag"), translatable("limit")
OTHER = translatable("other")

_PARCEL = (
    "parcel|field|paddock|block|plot|talhao|gleba|parcela|lote|campo|parcelle|champ|ilot"
    "|(schlag|feld|parzellen?|perceels?)(nr|nummer|name|naam)?"
)
_GROUP = (
    f"{_PARCEL}|pasture|meadow|piquete|potrero|(flur|koppel|weide)(nr|nummer)?|farm|fazenda|finca"
    "|ferme|betrieb|bedrijf|batch|zone|zona|class|treatment|rep|replicate|transect|stratum"
    "|tract|clu|lot|cuartel|flik|flurstuck|blo(co?|que)|row|column|repeticao|repeticion|repetition"
    "|wiederholung|tratam(i?ento)|traitement|variante"
)
_NUMBER = "no|nr|num|number|numero|nummer|name|nome|nombre|nom|naam|ref"
_LINKS = "de|da|do|du|la|of"
_SAMPLE = (
    "sample|site|point|profile?|pit|core|pedon|station|waypoint|wpt?|borehole|lab|label|amostra"
    "|ponto|perfil|muestra|punto|echantillon|(proben?|labor|punkt|monster|boring)(nr|nummer)?"
)
_CODE = (
    "[fgo]?id|(sample|object|site|point|lab|field|plot)id|code|codigo|barcode|serial|.+nummer"
    "|.{4,}nr|zip|postcode|plz|cep|invoice|protocolo|laudo|auftrag"
)
_PAPERWORK = "client|customer|order|job|report|bag|tray|rack|registro|lfd"
_DAY = "date|year|season|campaign|data|ano|safra|fecha|annee|datum|jahr|jaar"
_TIME = f"{_DAY}|time|month|day|mes|dia|hora|heure|zeit|stamp|timestamp|datetime|mois|monat|maand"
_SAMPLED = "sampling|sampled|survey|collection|collected|coleta|amostragem|muestreo|prelevement"
_PLACE = (
    "x|y|lon|long|lng|lat|longitude|latitude|longitud|latitud|east|north|easting|northing|coord"
    "|rechtswert|hochwert|utm|gps"
)
_DEPTH = (
    "depths?|dep|prof|profund|profundidade?|profondeur|(entnahme|proben|boden)?tiefe|diepte|layer"
    "|horizon(te?)?|hz|camada|capa|couche|schicht|laag|interval|increment"
)
_ENDS = (
    "top|from|upper|start|beg(in)?|sup|superior|superieure?|topo|de|desde|inicial|haut|von|oben"
    "|obergrenze|van|boven(kant|grens)?|hzdept|min",
    "bot|bottom|base|to|lower|end|inf|inferior|inferieure?|ate|hasta|final|bas|bis|unten"
    "|untergrenze|tot|onder(kant|grens)?|hzdepb|max",
)
# Alone these are no depths.
_WEAK_ENDS = "min|max|start|beg(in)?|end|inicial|final"
_FLAG = (
    "flags?|qual|qualifiers?|qualif|q|qualificador|calificador|qualificatif|censored|nondetect|vlag"
    "|kennung"
)
# What else the name of a column of flags, limits or units holds, beside that of their property.
_ABOUT = (
    "lab|method|detect(ion|ed)?|deteccao|deteccion|quanti.*|reporting|result|value|sign[eo]?|sinal"
    "|vorzeichen|teken|operator"
)
_UNITS = "units?|uom|unidade?s?|unites?|(tiefen|mass)?einheit|eenheid"
_LIMIT = (
    "limit|limite|[mi]?dl|m?rl|l?lo[dqr]|p?ql|l[dq]|(nachweis|bestimmungs)grenze|nwg|bg"
    "|(detectie|rapportage)grens"
)
# What says how a sample was taken, or how large its parcel is, and nothing of the soil.
_CIRCUMSTANCE = (
    "area|acres?|acreage|hectares?|ha|flache|flaeche|superficie|oppervlakte|perimeter|heading"
    "|bearing|course|track|azimuth|direction|rumo|rumbo|richtung|kurs|swath|swth|width|wdth|largura"
    "|ancho|largeur|arbeitsbreite|distance|distancia|distanz|strecke|afstand|speed|velocity|vitesse"
    "|velocidade?|geschwindigkeit|snelheid|duration|pass|[hvp]dop|sat|sats|satellites?|fix|accuracy"
    "|dilution|obj|size|offset|hectareas|oppervlak|(schlag)?grosse|leng|koers|werkbreedte|fahrspur"
    "|satelites|precis(ao|ion)|genauigkeit|cores|subsamples|einstiche"
)
_QUALIFYING = (
    f"{_GROUP}|{_NUMBER}|{LENGTH_WORDS}|total|gps|ground|shape|count|deg|kmh|mph|ac|x|y|horizontal"
    "|vertical|labor|trabajo|trabalho|travail|plataforma"
)
_INTERVAL = re.compile(r"\d+([.,]\d+)? ?[a-z]{0,2} ?(-|–|to|a|à|bis) ?\d+([.,]\d+)? ?[a-z\"]{0,6}")
_SIGNS = re.compile("[=>≥]*[<≤][<=>≤≥]*")
# So many entries are read for a column's role.
_EVIDENCE = 2000
# Judgement: a depth with more values, each at a place of its own, is the soil's and not a sample's.
_MOST_LEVELS = 5


@lru_cache(4096)
def _words(name: str) -> tuple[str, ...]:
    """Without any unit or remark. 'SampleID' has two, but 'pH' and 'NO3' have one."""
    bare = re.sub(r"[(\[].*|[º°]", "", re.sub(r"(?i)\bn\.?[º°]", "no ", bare_name(name[:200])))
    bare = unicodedata.normalize("NFKD", bare.replace("ß", "ss")).encode("ascii", "ignore").decode()
    return tuple(re.findall(r"[a-z0-9]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare).lower()))


def _named(name: str, telling: str, others: str = ".*") -> bool:
    """Whether one word is `telling`, and all the rest are too or are among the `others`."""
    words = _words(name)
    return any(re.fullmatch(telling, word) for word in words) and all(
        re.fullmatch(f"{telling}|{others}|{_LINKS}", word) for word in words
    )


def names_a_parcel(name: str) -> bool:
    return _named(name, _PARCEL, f"{_GROUP}|{_NUMBER}|{_CODE}")


def names_a_site(name: str) -> bool:
    """A parcel, a farm or a site: land that may have a grid of its own."""
    return names_a_parcel(name) or _named(name, "farm|fazenda|finca|ferme|betrieb|site", _NUMBER)


def names_a_sampling_day(name: str) -> bool:
    """And not a time of day, nor the date of the analysis."""
    return _named(name, f"{_DAY}|sampled|probenahme(datum)?", f"{_SAMPLED}|{_SAMPLE}|{_NUMBER}")


def depth_end(name: str) -> int | None:
    """0 for the top of a layer, 1 for its bottom."""
    others = f"{_DEPTH}|{LENGTH_WORDS}|{_SAMPLE}|{_SAMPLED}|lim(ite?)?|boundary|r"
    for end in (1, 0):
        weak = _named(name, _WEAK_ENDS, f"{LENGTH_WORDS}|{_SAMPLE}") and not unit_in(name)
        if _named(name, _ENDS[end], others) and not weak and _may_be_length(name):
            # The "de" of 'Profundidade de amostragem' is no "from".
            return None if "de" in _words(name)[1:-1] and len(_words(name)) == 3 else end
    return None


def _may_be_length(name: str) -> bool:
    return not (unit := unit_in(name)) or bool(re.fullmatch(LENGTH_WORDS, unit.lower()))


def owner_words(name: str) -> tuple[str, ...]:
    """Of a property's name, or of the one whose flags or limits a column holds."""
    own = f"{_FLAG}|{_LIMIT}|{_UNITS}|{_ABOUT}|{_LINKS}"
    return tuple(word for word in _words(name) if not re.fullmatch(own, word))


def names_units(name: str) -> bool:
    return _named(name, _UNITS)


@lru_cache(4096)
def role_named(name: str) -> str:
    """Empty if the name alone does not tell."""
    labels = f"{_GROUP}|{_NUMBER}|{_SAMPLE}|{_CODE}|{_PAPERWORK}"
    unit = unit_in(name)
    consistency = _named(name, "liquid|plastic|shrinkage|atterberg|liquidez|plasticidade")
    kinds = (
        (FLAG, _named(name, _FLAG)),
        (OTHER, names_units(name) or unit == "ha"),
        (DEPTH, depth_end(name) is not None),
        (DEPTH, _named(name, _DEPTH, f"{LENGTH_WORDS}|{labels}|{_SAMPLED}|range|soil")),
        (LIMIT, _named(name, _LIMIT) and not consistency and "cm" not in unit),
        # A content is a result under any other name, as are DA (g/cm³) and Y (ppm).
        ("", is_content(unit)),
        (DATE, _named(name, _TIME, f"{labels}|{_SAMPLED}") or names_a_sampling_day(name)),
        (DATE, any(re.fullmatch(_TIME, word) for word in _words(name)[:1])),
        (GROUP, _named(name, _GROUP, f"{_NUMBER}|{_CODE}")),
        (IDENTIFIER, _named(name, _CODE) or _named(name, labels, labels)),
        (POSITION, _named(name, _PLACE, "m")),
        (OTHER, _named(name, _CIRCUMSTANCE, _QUALIFYING)),
    )
    return next((role for role, fits in kinds if fits), "")


def holds_intervals(entries: Sequence[Any]) -> bool:
    """Such as 0-15 and 15-30 cm, with one from the surface."""
    texts = [each.lower() for each in entries[:_EVIDENCE] if isinstance(each, str)]
    found = [each for each in set(texts) if _INTERVAL.fullmatch(each)]
    return 2 * len(found) > len(set(texts)) and any(each[0] == "0" for each in found)


def role_of(name: str, entries: Sequence[Any], points: np.ndarray | None = None) -> str:
    """One of the roles above. `points` are the places of the rows, if they are known."""
    named = role_named(name)
    if named and (named != DEPTH or depth_end(name) is not None):
        return named
    step = len(entries) // (10 * _EVIDENCE) + 1
    filled = (at for at in range(0, len(entries), step) if entries[at] is not None)
    rows = list(islice(filled, _EVIDENCE))
    some = (
        np.asarray(entries)[rows]
        if isinstance(entries, np.ndarray)
        else [entries[at] for at in rows]
    )
    if _SIGNS.fullmatch("".join(map(str, set(some)))):
        return FLAG
    places = None if points is None else np.nan_to_num(points[rows])

    def stacked() -> bool:
        return places is not None and len(places) > 1.3 * len(np.unique(places, axis=0))

    if named:
        # One of many values, once at each place, is the depth of the soil.
        words = sum(
            isinstance(each, str) and not re.fullmatch(r"[<>\d., ]+", each) for each in some
        )
        if 2 * words > len(some) or len(set(some)) <= _MOST_LEVELS or stacked():
            return DEPTH
    elif holds_intervals(some) and stacked():
        return DEPTH
    return _role_of_numbers(some, places)


def _role_of_numbers(entries: Sequence[Any], places: np.ndarray | None) -> str:
    try:
        column = read_numbers(entries)
    except InputError:
        # Numbers that can be read in two ways: that is said when they are used.
        return PROPERTY
    known, limits = np.isfinite(column.values), column.below | column.undetected
    values = column.values[known]
    levels = np.unique(values)
    if (known | limits).sum() < max(3, column.unreadable.sum()) or column.qualified.all():
        return OTHER
    if limits.any():
        return PROPERTY
    if len(levels) == 1:
        return OTHER
    if places is not None and _is_plane(values, places[known]):
        return POSITION
    counts = len(levels) == len(values) >= 10 and np.mean(np.diff(levels) == 1) > 0.8
    return IDENTIFIER if counts else PROPERTY


def _is_plane(values: np.ndarray, points: np.ndarray) -> bool:
    """As a coordinate is in any CRS, and no soil is."""
    offsets, departures = points - points.mean(axis=0), values - values.mean()
    residuals = departures - offsets @ np.linalg.lstsq(offsets, departures, rcond=None)[0]
    return len(values) > 5 and residuals.std() < 0.005 * departures.std()
