"""Places samples along lines: by given lines, by given distances, or by their own alignment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, dijkstra, minimum_spanning_tree
from scipy.spatial import Delaunay, cKDTree

from ...data.samples import Samples, as_points, merge_coincident
from ...parsing.account import Account
from ...parsing.labels import clean_labels
from ...runtime import SILENT, InputError, Note, Progress, features_warning, figure, tr
from .lines import Course, Placement, Transect


def place_samples(
    samples: Samples,
    names: Any = None,
    distances: Any = None,
    lines: Mapping[str, Any] | None = None,
    max_offset: float | None = None,
    progress: Progress = SILENT,
) -> tuple[Transect, list[Note]]:
    """On the nearest of `lines`; or by their `distances` or else their alignment, on the lines that
    `names` tell apart.
    """
    if lines is not None:
        if names is not None or distances is not None:
            cause = tr("Lines are given, and so are the samples' distances or their lines' names.")
            raise InputError(cause, tr("Clear one of them."))
        courses = [(name, Course.through(as_points(each, 2))) for name, each in lines.items()]
        return Transect.of(samples, *along_courses(samples, courses, max_offset, progress))
    labels, notes = (np.full(len(samples), "1"), ()) if names is None else clean_labels(list(names))
    along = np.zeros(len(samples)) if distances is None else np.asarray(distances, dtype=float)
    if not labels.shape == along.shape == (len(samples),):
        raise InputError(tr("A sample lacks its line or its distance."), tr("Give one for each."))
    kept, account = (labels != "") & np.isfinite(along), Account(samples.ids)
    account.drop(~kept, tr("Dropped, without a line or a distance"), True)
    if kept.mean() < 0.5:
        remedy = tr("Check the field that names the lines, and the distances.")
        raise InputError(account.notes[0].text, remedy)
    samples, labels = samples.take(kept), labels[kept]
    placements, said = (
        by_alignment(samples, None if names is None else labels, progress)
        if distances is None
        else (by_distances(samples, along[kept], labels), [])
    )
    return Transect.of(samples, placements, [*notes, *account.notes, *said])


def along_courses(
    samples: Samples,
    courses: Sequence[tuple[str, Course]],
    max_offset: float | None = None,
    progress: Progress = SILENT,
) -> tuple[list[Placement], list[Note]]:
    """Each sample goes to its nearest line, if that is within `max_offset`."""
    nearest = np.zeros(len(samples), dtype=int)
    along, off = np.full((2, len(samples)), np.inf)
    for number, (_, course) in enumerate(progress.each(courses)):
        distances, offsets = course.locate(samples.points, progress.check)
        nearer = offsets < off
        nearest[nearer], along[nearer], off[nearer] = number, distances[nearer], offsets[nearer]
    longest = max(float(course.chainage[-1]) for _, course in courses)
    limit = max(2 * samples.spacing, 0.01 * longest) if max_offset is None else max_offset
    far = off > limit + 1e-9 * longest
    if far.all() or (max_offset is None and far.mean() > 0.5):
        cause = tr("{count} samples lie more than {limit} from every line.")
        remedy = tr("Check the lines and their CRS, or give the greatest distance from a line.")
        raise InputError(cause.format(count=far.sum(), limit=figure(limit, 3)), remedy)
    text = tr("Dropped, more than {limit} from every line: {count} (feature ids {ids}).")
    notes = [
        Note(tr("Distances are measured along the given lines.")),
        *features_warning(text, samples.ids[far].tolist(), limit=figure(limit, 3)),
    ]
    members = [np.flatnonzero((nearest == number) & ~far) for number in range(len(courses))]
    return [(name, course, m, along[m]) for (name, course), m in zip(courses, members)], notes


def by_distances(samples: Samples, distances: np.ndarray, names: np.ndarray) -> list[Placement]:
    placements = []
    for name, members in _groups(names):
        points = samples.points[members]
        chainage, first, site = np.unique(distances[members], True, True)
        misplaced = np.hypot(*(points - points[first][site]).T) > samples.spacing / 2
        if misplaced.mean() > 0.2:
            cause = tr("{count} samples repeat a distance at another place.")
            remedy = tr("If there are several lines, give the field that names them.")
            raise InputError(cause.format(count=int(misplaced.sum())), remedy)
        placements.append((name, Course(points[first], chainage), members, distances[members]))
    return placements


def by_alignment(
    samples: Samples, names: np.ndarray | None = None, progress: Progress = SILENT
) -> tuple[list[Placement], list[Note]]:
    """Follow the points. Without `names`, the lines are told apart by the gaps between them."""
    placements, farthest = [], 0.0
    for name, members in _groups(_find_lines(samples) if names is None else names):
        points = samples.points[members]
        sites = merge_coincident(samples.take(members))[0].points
        if len(sites) < 3:
            placements.append((name, Course.through(points), members, np.zeros(len(members))))
            continue
        course = _straight(sites, 0.02) or _winding(sites) or _straight(sites, 0.06, True)
        if course is None:
            raise _no_transect()
        distances, offsets = course.locate(points, progress.check)
        farthest = max(farthest, float(offsets.max()))
        placements.append((name, course, members, distances - distances.min()))
    # Any few points can be joined up, so lines that nobody named need more of them.
    fewest = 6 if names is None and len(placements) > 1 else 3
    if sum(len(each[2]) for each in placements if len(each[2]) < fewest) > 0.2 * len(samples):
        raise _no_transect()
    text = tr("Distances follow the samples' own alignment; none lies more than {offset} off it.")
    return placements, [Note(text.format(offset=figure(round(farthest, 6), 2)))]


def _no_transect() -> InputError:
    return InputError(
        tr("The points form no transect: they are scattered, or their lines cross or branch."),
        tr(
            "Give a line layer, a distance field or a field that names the lines. For samples "
            "spread over an area, compute a variogram instead."
        ),
    )


def _groups(names: np.ndarray) -> list[tuple[str, np.ndarray]]:
    distinct, codes = np.unique(names, return_inverse=True)
    members = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return sorted(zip(map(str, distinct), members), key=lambda group: (len(group[0]), group[0]))


def _principal(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The principal axis, and the points' distances along and across it."""
    centred = points - points.mean(axis=0)
    axes = np.linalg.svd(centred, full_matrices=False)[2]
    # Eastwards, or northwards if that is nearer.
    axes[0] *= np.sign(axes[0, np.abs(axes[0]).argmax()])
    return axes[0], axes @ centred.T


def _straight(points: np.ndarray, width: float, rough: bool = False) -> Course | None:
    """The principal axis, if the points' spread across it is within `width` times its length."""
    heading, (along, across) = _principal(points)
    swings = np.abs(np.diff(across[np.argsort(along)]))
    spacing = np.median(cKDTree(points).query(points, 2)[0][:, 1])
    # Close parallel lines are narrow too, but successive points swing from one to the other.
    swinging = not rough and np.quantile(swings, 0.6) > 1.2 * spacing
    if across.std() > width * np.ptp(along) or swinging:
        return None
    return Course.through(points.mean(axis=0) + np.outer([along.min(), along.max()], heading))


def _tree(points: np.ndarray) -> coo_matrix:
    """The shortest network that joins distinct points."""
    corners = np.array([[0, 1, 2]])
    if len(points) > 3:
        corners = Delaunay(points - points.mean(axis=0), qhull_options="QJ").simplices
    edges = np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]])
    first, second = np.unique(np.sort(edges, axis=1), axis=0).astype(np.int32).T
    lengths = np.hypot(*(points[first] - points[second]).T)
    return minimum_spanning_tree(coo_matrix((lengths, (first, second)), (len(points),) * 2)).tocoo()


def _local_axes(points: np.ndarray, count: int = 5) -> tuple[np.ndarray, np.ndarray]:
    """The direction of each point's few nearest, and whether they keep to it."""
    near = points[cKDTree(points).query(points, min(count, len(points)))[1]]
    _, spreads, axes = np.linalg.svd(near - near.mean(axis=1, keepdims=True), full_matrices=False)
    return axes[:, 0], spreads[:, 1] < 0.3 * spreads[:, 0]


def _winding(points: np.ndarray) -> Course | None:
    """From point to point along the longest path of their network, if nearly all lie on it."""
    if len(points) < 10 or _local_axes(points)[1].mean() < 0.6:
        return None
    tree = _tree(points).tocsr()
    end = int(dijkstra(tree, False, 0).argmax())
    distances, before = dijkstra(tree, False, end, return_predecessors=True)
    path = [int(distances.argmax())]
    while path[-1] != end:
        path.append(int(before[path[-1]]))
    if len(path) < 0.85 * len(points):
        return None
    return Course.through(points[path if path[0] < end else path[::-1]])


def _find_lines(samples: Samples) -> np.ndarray:
    """Number the lines from 1: cut the network where a long link leaves the local direction."""
    sites, members = merge_coincident(samples)
    points = sites.points
    if len(points) < 6 or _straight(points, 0.02):
        return np.ones(len(samples), dtype=int)
    directions, aligned = _local_axes(points)
    if aligned.mean() < 0.6:
        # A track logged more densely than its positions are precise is still one narrow line.
        if _straight(points, 0.01, True) and not _has_lanes(points):
            return np.ones(len(samples), dtype=int)
        raise _no_transect()
    # At the end of a line the five nearest may reach over to the next line.
    directions[~aligned] = _local_axes(points, 3)[0][~aligned]
    tree = _tree(points)
    links = (points[tree.row] - points[tree.col]) / tree.data[:, None]
    keeping = [np.abs((links * directions[end]).sum(axis=1)) > 0.8 for end in (tree.row, tree.col)]
    kept = (tree.data <= 1.9 * np.median(tree.data)) | (keeping[0] & keeping[1])
    graph = coo_matrix((tree.data[kept], (tree.row[kept], tree.col[kept])), tree.shape)
    return connected_components(graph, directed=False)[1][members] + 1


def _has_lanes(points: np.ndarray) -> bool:
    """Whether a wide empty strip runs down the middle of the points."""
    across = np.sort(_principal(points)[1][1])
    middle = across[len(across) // 5 : -(len(across) // 5)]
    return bool(np.diff(middle).max() > 0.4 * np.ptp(middle))
