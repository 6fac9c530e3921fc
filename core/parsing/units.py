"""Units of measurement as column headers write them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .headers import words_of

_QUANTITY = re.compile(r"([<>]? ?[-+]?[\d.,]+)(?: |(?=%|\w\w))([^\d\s°º].*)")
_BRACKETED = re.compile(r"[(\[（［]([^()\[\]（）]*(?:\([^()]*\)[^()\[\]]*)?)[)\]）］]")
_AMOUNT = (
    r"(?:[kmµμun]?g|dag|t|tonnes?|tons?|lbs?|bu|[cmµμu]?mol ?(?:c|\+|\(\+\)|\(c\))?|m?eq|mval|me)"
)
_POWER = r"(?:\^?[-−⁻]?[123¹²³])?"
_PER = rf"(?:100 ?)?(?:[km]?g|m?l|[cd]?m|ha|ac|acre|t|s|h|d|day|yr|a){_POWER}"
_TOP = rf"(?:{_AMOUNT}(?: ?(?:[CNPK]|P2O5|K2O))?|[dmµμu]?S|[cdkm]?m{_POWER}|m?l)"
_RATIO = rf"{_TOP}(?:(?: ?/ ?|[ ·.]){_PER})+"
# Case matters to the short ones: (Mg) and (S) are elements.
_SINGLE = (
    r"%|‰|pp[mb]|percent|pct|[°º] ?[CF]?|℃|deg|degrees|[kmh]Pa|bar|mV|in|inch(?:es)?|feet"
    r"|met(?:er|re)s|(?-i:[cdkmµμ]?m[²³23]?|ft|ha|[km]?g|t|s)"
)
# What a content is a share of, as in % w/w, mg/kg TS or g/kg de solo.
_BASIS = r"[mw]/[mw]|d[wms]|t[ms]|m\.?s\.?|dry \w+|(?:de )?(?:soil|solo?|suelo|terre|boden|grond)"
_UNIT = re.compile(
    rf"(?:{_RATIO}|(?:vol|wt|(?:w|m|masse?|gew)(?=[-. ]*%))?[-. ]*(?:{_SINGLE}))"
    rf"(?: ?\(?[mvw]/[mvw]\)?| [a-z]{{2,4}}| (?:{_BASIS}))?",
    re.I,
)
# Outside brackets only these are safe: the m of "depth m" is a unit, but not that of "plot m".
_TRAILING = re.compile(
    rf"(?:[ ,_]({_TOP} ?/ ?{_PER}|{_TOP} {_PER}(?<=[123¹²³])|pp[mb])|(%|‰))"
    rf"(?: (?:{_BASIS}))?$|^(%)|^(pp[mb])[ _]",
    re.I,
)
# As databases spell them: C_mg_kg, P_mgkg, N_g_per_kg, OC_pct.
_RUN_TOGETHER = re.compile(
    r"[ _.](?:([mµμun]?g|dag|cmolc?|mmolc?|meq|[dmu]S)[ _.]?(?:per[ _.])?"
    r"(kg|100_?g|g|l|dm3|cm3|c?m)(?:[_.]?-?1)?|(pct|perc|percent|prozent))$",
    re.I,
)
CENTIMETRES = {"cm": 1.0, "mm": 0.1, "m": 100.0, "in": 2.54, "ft": 30.48, "dm": 10.0}
_LENGTHS = {
    "cm": "cm|[cz]entimet(?:er|re|ro)s?",
    "mm": "mm|mill?imet(?:er|re|ro)s?",
    "dm": "dm",
    "m": "m|met(?:er|re|ro)s?|mbgl|mbgs",
    "in": "inch(?:es)?|in|pol(?:egadas)?|pulg(?:adas)?|pouces|zoll",
    "ft": "ft|feet|foot|pes|pies|pieds",
}
LENGTH_WORDS = "|".join(_LENGTHS.values())
_GRAMS = {"kg": 1e3, "100g": 100, "dag": 10, "g": 1, "mg": 1e-3, "ug": 1e-6, "ng": 1e-9, "t": 1e6}
_SHARES = {"%": 1e-2, "percent": 1e-2, "pct": 1e-2, "‰": 1e-3, "ppm": 1e-6, "ppb": 1e-9}


def length_unit(text: str) -> str:
    """The one of `CENTIMETRES` that a header names, as in 'Top (in)' or 'Tiefe in m'; or empty."""
    # The "in" of 'Depth in profile' is no inch.
    plain = re.sub(r"(?i)\bin (?!b[gl]s|below)(?=[^\W\d])", "", text[:200])
    marked = re.sub("['′]\\)?$", " ft", re.sub('["″”]', " in ", plain))
    units = [
        unit
        for word in words_of(marked)
        for unit, spellings in _LENGTHS.items()
        if re.fullmatch(spellings, word)
    ]
    return units[-1] if units else ""


def mass_share(unit: str) -> float | None:
    """What one of a unit such as g C kg-1, dag/kg or ppm is in kg/kg; None for any other kind."""
    plain = re.sub(r"(?<=g) ?[CNPKS](?=[ /·.])", "", unit).lower()
    plain = re.sub(rf"\b(dry.*|{_BASIS})\b|^(wt?|m|masse?|gew)[-. ]*(?=%)", "", plain)
    plain = re.sub(r"[-−⁻][1¹]|[\s·.^/()]|wt$", "", re.sub("[µμ]", "u", plain))
    ratio = re.fullmatch(r"(kg|dag|[mun]?g)(kg|100g|g|t)", plain)
    return _GRAMS[ratio[1]] / _GRAMS[ratio[2]] if ratio else _SHARES.get(plain)


def is_content(unit: str) -> bool:
    """Whether it is an amount in some mass, volume or area, or a conductivity: never negative."""
    return bool(mass_share(unit) or re.match(rf"({_AMOUNT}|[dmµμu]?S)[ /·.CNPK]", unit, re.I))


def without_unit(entries: Sequence[Any]) -> tuple[list[Any], str]:
    """Takes off the unit, such as that of '5 mg/l', if all of a column's numbers have the same."""
    found = {}
    for entry in entries:
        if entry is not None and (not isinstance(entry, str) or re.search(r"\d", entry)):
            match = _QUANTITY.fullmatch(str(entry)[:200])
            if not match:
                return list(entries), ""
            found[entry] = match
    units = {match[2] for match in found.values()}
    if len(units) != 1 or not is_unit(unit := units.pop()):
        return list(entries), ""
    return [found[each][1] if each in found else each for each in entries], unit


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(bare_unit(text)))


def bare_unit(text: str) -> str:
    """A cell of a row of units, without its brackets. A dash stands for none."""
    found = _BRACKETED.fullmatch(text.strip())
    unit = (found[1] if found else text).strip()
    return unit if unit.strip("-–—./ ") else ""


def with_unit(text: str, unit: str) -> str:
    """As in 'K (mg/l)', unless the text has the unit already."""
    return text if not unit or f"({unit})" in text or unit_in(text) == unit else f"{text} ({unit})"


def bare_name(header: str) -> str:
    """The K of 'K (mg/l)' or 'K mg/l'."""
    return _split(header)[0].strip(" ,_") or header


def squared(unit: str) -> str:
    return f"({unit})²" if re.search(r"[/ ·.\d²³]", unit) else unit and f"{unit}²"


def unit_in(header: str) -> str:
    """The mg/l of 'K (mg/l)' or 'K mg/l'. Other remarks, as in 'pH (H2O)', are no units."""
    return _split(header)[1]


def _split(header: str) -> tuple[str, str]:
    """A header without its unit, and the unit."""
    if len(header) > 200:
        return header, ""
    for remark in reversed(list(_BRACKETED.finditer(header))):
        for part in re.split(r"[,;] ", remark[1]):
            if is_unit(part):
                rest = header[: remark.start()].rstrip(" ,_") + header[remark.end() :]
                return rest if part == remark[1] else header, part.strip()
    if found := _TRAILING.search(header):
        return header[: found.start()] + header[found.end() :], next(filter(None, found.groups()))
    if found := _RUN_TOGETHER.search(header):
        unit = "%" if found[3] else f"{found[1]}/{found[2].replace('_', '')}"
        return header[: found.start()], unit
    return header, ""
