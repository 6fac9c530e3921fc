"""Class labels as people type them."""

from __future__ import annotations

import math
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from ..runtime import Note, examples, tr, warning


def clean_label(entry: object) -> str:
    """Without invisible characters or stray spaces; empty for no label. 2.0 is the class 2."""
    if entry is None or (isinstance(entry, float) and math.isnan(entry)):
        return ""
    text = str(int(entry)) if isinstance(entry, float) and entry.is_integer() else str(entry)
    visible = "".join(each for each in text if unicodedata.category(each) != "Cf")
    return " ".join(unicodedata.normalize("NFC", visible).split())


def quoted(name: str, mark: str = '"') -> str:
    """A column's name or, with an apostrophe for the mark, a text, as a filter spells it."""
    return mark + name.replace(mark, 2 * mark) + mark


def clean_labels(entries: Iterable[object]) -> tuple[np.ndarray, tuple[Note, ...]]:
    """Merge labels that differ only by spaces or invisible characters; keep letter case apart."""
    entries = [
        entry if isinstance(entry, (str, float)) or entry is None else str(entry)
        for entry in entries
    ]
    spellings: dict[str, list[object]] = defaultdict(list)
    for entry in dict.fromkeys(entries):
        spellings[clean_label(entry).replace(" ", "")].append(entry)
    names = {
        entry: min(map(clean_label, same), key=len) for same in spellings.values() for entry in same
    }
    merged = [f"'{names[same[0]]}'" for key, same in spellings.items() if key and len(same) > 1]
    cases: dict[str, list[str]] = defaultdict(list)
    for name in sorted(set(names.values())):
        cases[name.casefold()].append(f"'{name}'")
    alike = [" / ".join(same) for same in cases.values() if len(same) > 1]
    notes = []
    if merged:
        text = tr(
            "Labels that differ only by spaces or invisible characters were merged: {labels}."
        )
        notes.append(Note(text.format(labels=examples(merged))))
    if alike:
        text = tr(
            "Labels that differ only by letter case are kept apart: {labels}. Correct them if they "
            "are one class."
        )
        notes.append(warning(text.format(labels=examples(alike))))
    return np.array([names[entry] for entry in entries], dtype=str), tuple(notes)


def clean_names(entries: Iterable[object]) -> tuple[np.ndarray, tuple[Note, ...]]:
    """Names, unlike codes, are one whatever their case, width or closing mark: Home, HOME, Home."""

    def key(name: str) -> str:
        return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").rstrip(".,;:")

    names = [clean_label(entry) for entry in entries]
    spellings: dict[str, list[str]] = defaultdict(list)
    for name, _ in Counter(names).most_common():
        spellings[key(name)].append(name)
    usual = {name: same[0] if key(name) else "" for same in spellings.values() for name in same}
    merged = [" / ".join(same) for each, same in spellings.items() if each and len(same) > 1]
    text = tr("Taken as spellings of one name: {names}. If they are not, rename them.")
    notes = (warning(text.format(names=examples(merged))),) * bool(merged)
    return np.array([usual[name] for name in names], dtype=str), notes
