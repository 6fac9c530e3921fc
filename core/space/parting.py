"""Further coordinates for a cut lattice, which are as level as can be but jump across its cuts.

The lattice is an elastic sheet, and springs push the two lips of each cut apart. Along a long cut
they open it fully. Towards a tip, and along a short cut, the sheet holds them together.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix, diags, identity
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..runtime import Progress
from .cut_lattice import CutLattice

# Places this far apart keep exp(−JUMP²) of their correlation, which is under 1 %.
JUMP = 2.3
_AXES = 4
# Springs also span this many cuts in a row: both banks of a river, or a flight of terraces.
_MOST_SPANNED = 4
_ROUNDS = 15
_NEGLIGIBLE = 0.03

# The nodes at either end, and the stiffness.
_Links = tuple[np.ndarray, np.ndarray, np.ndarray]


def part(lattice: CutLattice, reach: float, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """Each node's compartment, and its coordinates as columns. A cut opens over about `reach`."""
    size = lattice.cut[0].size
    sheet, springs = (
        [np.concatenate(each) for each in zip(*both)]
        for both in zip(*(_links(lattice, axis, reach) for axis in (0, 1)))
    )
    graph = csr_matrix((sheet[2], (sheet[0], sheet[1])), (size, size))
    compartments = connected_components(graph, directed=False)[1]
    joined = compartments[springs[0]] == compartments[springs[1]]
    if not joined.any():
        return compartments, np.zeros((0, size))
    stretch = _differences(sheet[0], sheet[1], size)
    lips = _differences(springs[0], springs[1], size)[joined]
    pushes = (lips.T @ diags(springs[2][joined])).tocsr()
    elastic = stretch.T @ diags(sheet[2]) @ stretch + 1e-9 * identity(size)
    gaps = np.random.default_rng(0).normal(size=(lips.shape[0], _AXES))
    # Slack springs first: they agree quickly on one direction for the whole length of a cut.
    for stiffness in progress.each((0.0, 1.0)):
        solve = splu(
            (elastic + stiffness * pushes @ lips).tocsc(),
            "MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        ).solve
        for turn in range(_ROUNDS):
            progress.check()
            widths = np.linalg.norm(gaps, axis=1, keepdims=True).clip(1e-12)
            wanted = np.maximum(widths, JUMP) if stiffness and turn else JUMP
            heights = solve(pushes @ (gaps * wanted / widths))
            gaps = lips @ heights
    heights = heights @ np.linalg.eigh(gaps.T @ gaps)[1][:, ::-1]
    return compartments, heights.T[np.abs(lips @ heights).max(axis=0) > _NEGLIGIBLE].copy()


def _links(lattice: CutLattice, axis: int, reach: float) -> tuple[_Links, _Links]:
    """Those of the sheet, and the springs, along one axis."""
    nodes, cut = np.arange(lattice.cut[0].size).reshape(lattice.shape), lattice.cut[axis]
    nodes, cut = (nodes, cut) if axis else (nodes.T, cut.T)
    along, widths = lattice.lines[axis], np.gradient(lattice.lines[1 - axis])
    row, link = np.nonzero(~cut[:, :-1])
    sheet = nodes[row, link], nodes[row, link + 1], widths[row] / np.diff(along)[link]
    row, link = np.nonzero(cut)
    first = np.tile(np.arange(len(row)), _MOST_SPANNED)
    last = first + np.repeat(np.arange(_MOST_SPANNED), len(row))
    kept = np.append(row, [-1] * _MOST_SPANNED)[last] == row[first]
    row, first, last = row[first[kept]], link[first[kept]], link[last[kept]]
    stiffness = widths[row] / reach * np.exp((along[first] - along[last]) / (2 * reach))
    return sheet, (nodes[row, first], nodes[row, last + 1], stiffness)


def _differences(first: np.ndarray, second: np.ndarray, size: int) -> csr_matrix:
    rows, signs = np.tile(np.arange(len(first)), 2), np.repeat([1.0, -1.0], len(first))
    return csr_matrix((signs, (rows, np.r_[first, second])), (len(first), size))
