"""Puts a table's rows in the working CRS, and drops those that have no place there."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem
from scipy.spatial import cKDTree

from ...core.data.samples import Samples
from ...core.parsing.account import Account
from ...core.parsing.table import Sheet
from ...core.runtime import Note, tr
from ..framework.form import Form
from .frame import Frame, choose_frame
from .polygons import crs_notes


def read_frame(
    form: Form, points: np.ndarray, crs: QgsCoordinateReferenceSystem
) -> tuple[Frame, list[Note]]:
    """The working CRS for a layer in `crs` that has these points."""
    return choose_frame(
        points, crs, form.inputs.systems.get("TARGET_CRS"), form.inputs.transform_context
    )


def open_account(sheet: Sheet) -> Account:
    """Of the rows that have a position."""
    account = Account(sheet.ids)
    account.drop(~np.isfinite(sheet.points).all(axis=1), tr("Dropped, without a position"), True)
    account.require_some(
        tr("No feature of '{layer}' has a position.").format(layer=sheet.name),
        tr(
            "For a text file, check the X and Y fields and the decimal separator it was loaded "
            "with."
        ),
    )
    repeated = np.r_[False, sheet.ids[1:] == sheet.ids[:-1]]
    account.mention(repeated, tr("Further points of multipoints, each given its feature's value"))
    return account


def place_rows(
    form: Form,
    sheet: Sheet,
    crs: QgsCoordinateReferenceSystem,
    frame: Frame | None,
    account: Account,
) -> tuple[Frame, np.ndarray, list[Note]]:
    """The working CRS, which is chosen unless a `frame` is given; the points in it; notes on it."""
    _drop_null_island(sheet.points, account)
    if frame:
        notes = list(crs_notes(sheet.name, crs, frame))
    else:
        frame, notes = read_frame(form, sheet.points[account.kept], crs)
    points = sheet.points.copy()
    points[account.kept] = frame.project(points[account.kept], crs)
    account.drop(~(np.abs(points) < 1e15).all(axis=1), tr("Dropped, outside the working CRS"), True)
    account.require_some(
        tr("No sample can be placed in the working CRS."), tr("Check the CRS of each layer.")
    )
    _drop_lone_strays(points, account)
    return frame, points, notes


def _drop_null_island(points: np.ndarray, account: Account) -> None:
    """(0, 0) far from the survey is a failed position fix, however many rows have it."""
    zero = (points == 0).all(axis=1) & account.kept
    rest = points[account.kept & ~zero]
    if zero.any() and len(rest) > 2:
        middle = np.median(rest, axis=0)
        if np.hypot(*middle) > 10 * np.quantile(np.hypot(*(rest - middle).T), 0.95):
            account.drop(zero, tr("Dropped, stray at (0, 0), far from the survey"), True)


def _drop_lone_strays(points: np.ndarray, account: Account) -> None:
    """A mistyped coordinate or a row of totals would bend the trend and the mean of the whole map.

    Three or more places together are a second survey, and stay.
    """
    rows = np.flatnonzero(account.kept)
    placed = Samples(points[rows], np.zeros(len(rows)))
    far = rows[placed.strays]
    if len(far):
        company = cKDTree(np.unique(points[far], axis=0)).query(points[far], 3)[0][:, -1]
        lone = np.isin(np.arange(len(points)), far[company > placed.diagonal])
        account.drop(lone, tr("Dropped, stray far from the survey"), True)
