"""Which columns can teach anything, and whether each holds numbers or classes."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ....data.table import Table
from ....runtime import Note, examples, tr, translatable

# Judgement: Fewer samples than this tell next to nothing of a covariate, a soil or a line.
FEWEST_TO_TELL = 5
_EMPTY = translatable("Left out, since hardly any sample has a value: {names}.")
_CONSTANT = translatable("Left out, since the value is the same at every sample: {names}.")
_UNIQUE = translatable("Left out, since nearly every sample has a class of its own: {names}.")
_REPEATED = translatable("Left out, since they repeat an earlier covariate: {names}.")
_GAPS = translatable("Gaps at samples were filled from the nearest samples in: {names}.")
_CODES = translatable(
    "These look like class codes, so they were used as classes as well as numbers: {names}. "
    "If they are classes, give them as such."
)


def screen(places: np.ndarray, table: Table) -> tuple[list[int], list[int], tuple[Note, ...]]:
    """The columns to use as numbers, those to use as classes, and what was found."""
    found: dict[str, list[str]] = {
        text: [] for text in (_EMPTY, _CONSTANT, _UNIQUE, _REPEATED, _GAPS, _CODES)
    }
    numbers: list[int] = []
    classes: list[int] = []
    seen: dict[tuple[bool, int], str] = {}
    for place, (name, is_class) in enumerate(zip(table.names, table.classes)):
        known = ~np.isnan(table.rows[:, place])
        column = table.rows[known, place]
        distinct, first, ranks = np.unique(column, return_index=True, return_inverse=True)
        if len(column) < max(FEWEST_TO_TELL, len(known) / 10):
            found[_EMPTY].append(name)
        elif len(distinct) == 1:
            found[_CONSTANT].append(name)
        elif is_class and len(distinct) > 0.8 * len(column):
            found[_UNIQUE].append(name)
        else:
            # Classes repeat if they part the samples alike; numbers, if they order them alike.
            forms = [first[ranks]] if is_class else [ranks, ranks.max() - ranks]
            keys = [(is_class, hash(known.tobytes() + form.tobytes())) for form in forms]
            if earlier := next((seen[key] for key in keys if key in seen), None):
                found[_REPEATED].append(f"{name} = {earlier}")
                continue
            seen[keys[0]] = name
            (classes if is_class else numbers).append(place)
            if not known.all():
                found[_GAPS].append(name)
            if not is_class and _are_codes(places[known], distinct, ranks):
                found[_CODES].append(name)
                classes.append(place)
    notes = tuple(
        Note(tr(text).format(names=examples(names, 30)), text in (_EMPTY, _CODES))
        for text, names in found.items()
        if names
    )
    return numbers, classes, notes


def _are_codes(places: np.ndarray, distinct: np.ndarray, ranks: np.ndarray) -> bool:
    """Whole numbers: a handful, or more that lie in patches with jumps of any size between."""
    if (distinct % 1).any() or not 3 <= len(distinct) <= min(len(ranks) / 3, 200):
        return False
    if len(distinct) <= 8:
        return True
    near = np.abs(ranks - ranks[cKDTree(places).query(places, 2)[1][:, 1]])
    far = np.abs(ranks - np.random.default_rng(0).permutation(ranks))
    if not near.any() or not far.any():
        return True
    patchy = np.mean(near > 0) < 0.8 * np.mean(far > 0)
    return bool(patchy and near[near > 0].mean() > 0.6 * far[far > 0].mean())
