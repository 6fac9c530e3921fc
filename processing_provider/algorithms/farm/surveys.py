"""Finds whether a farm's sheet holds several surveys, and which rows belong to each."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core.farm.resurveys import is_resurveyed, survey_times
from ....core.parsing.roles import names_a_sampling_day
from ....core.parsing.times import Times, read_times
from ....core.runtime import InputError, examples, tr
from ...reading.reader import Reader
from ...reading.survey import Survey


def with_surveys(reader: Reader, places: Survey, parcels: np.ndarray) -> Reader:
    """In time, by TIME_FIELD or by a column of dates in which some parcel was sampled again.

    `places` are the reader's rows that have one, and `parcels` name the parcel of each.
    """
    job, asked = reader.intake, reader.time_field
    for field in [asked] if asked else filter(names_a_sampling_day, reader.sheet.columns):
        days = read_times(reader.sheet.entries(field)).take(places.index)
        rows = np.isfinite(days.values) & (parcels != "")
        if not rows.any() or (not asked and 2 * rows.sum() < (parcels != "").sum()):
            continue
        days = days.take(rows)
        surveys = survey_times(days, places.rows.points[rows], parcels[rows], bool(asked))
        if asked or is_resurveyed(surveys, parcels[rows]):
            names = surveys.take(np.unique(surveys.values, return_index=True)[1]).names
            text = tr("The surveys in '{field}' are mapped together: {times}.")
            job.inform(text.format(field=field, times=examples(names, 12)))
            if (surveys.values != days.values).any():
                job.inform(tr("A survey that took several days is dated by its middle one."))
            return _dated(reader if asked else reader.in_time(field), days, surveys)
    if job.text("TIMES").strip():
        raise InputError(
            tr("Times to map are given, but not the samples' own."),
            tr("Choose the field with their date or year."),
        )
    return reader


def _dated(reader: Reader, days: Times, surveys: Times) -> Reader:
    middles = dict(zip(days.values.tolist(), surveys.values.tolist()))
    own = reader.times.values.tolist() if reader.times else []
    values = np.array([middles.get(each, each) for each in own])
    return replace(reader, times=replace(surveys, values=values))
