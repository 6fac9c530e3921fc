from __future__ import annotations

from typing import Any, ClassVar

import numpy as np

from ....core.model.prediction import concatenate
from ....core.parsing.numbers import parse_list
from ....core.runtime import tr, translatable
from ....core.surveys.transect.kriging import Profile
from ....core.surveys.transect.study import Study, analyse_transect
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import common, declare, fitting, table
from ...parameters.positive import positive, read_positive
from ...parameters.search import neighbours_parameter, read_search
from ...reading.survey import Survey
from ...writing import styles
from ...writing.tables import stacked, write_columns
from .transect_parameters import line_parameters, read_transect
from .transect_report import write_transect_report

_SPECTRUM = ("window", "frequency", "wavelength", "density")
_DRIFT = ("degree", "terms", "lag", "residual", "corrected", "slope", "mismatch")


class AnalyseTransect(Algorithm):
    identifier = "transect"
    section = "model"
    title = translatable("Analyse a transect")
    summary = translatable(
        "Use this for samples along one or several lines: it describes their variation, and kriges "
        "along them. For samples spread over an area, use 'Experimental variogram' or 'Krige'.\n\n"
        "The report shows the profile, the variogram with its models, the correlogram, the power "
        "spectrum with its peak wavelength, the fractal dimension and any local drift. Gaps and "
        "uneven spacing are allowed."
    )
    keywords = "line profile spectrum spectral periodic wavelength fractal correlogram drift"
    plain = "INPUT FIELD LINES DISTANCE_FIELD LINE_FIELD TRANSFORM"
    groups = (
        table.SAMPLES,
        table.KNOWLEDGE,
        table.MODEL,
        table.TRANSFORM,
        table.FITTING,
        table.REPORT,
    )
    without = "SUPPORTS BARRIERS MINIMUM MAXIMUM MEAN FIT_METHOD ANISOTROPY FIXED"
    helps: ClassVar = {
        "INPUT": translatable("A point layer, or a table with columns of coordinates."),
        "TREND": translatable("Taken off each line first. Automatic means none."),
    }

    def declare(self) -> list[Any]:
        return [
            *line_parameters(),
            declare.text(
                "WINDOWS",
                tr("Lag windows of the spectrum"),
                tr("In sampling intervals, such as 10 25 40 60. The widest gives the peak."),
            ),
            declare.text(
                "DRIFT_WINDOWS",
                tr("Windows of the drift"),
                tr("Numbers of samples for the structural analysis. Empty: 5 9 17."),
            ),
            positive(
                "FRACTAL_LAG",
                tr("Greatest lag for the fractal dimension"),
                tr("Empty: six lags, or fewer if the variogram turns down before."),
            ),
            positive(
                "STEP",
                tr("Step between estimates"),
                tr("Empty: about a quarter of the sampling interval."),
            ),
            neighbours_parameter(),
            common.confidence_parameter(),
            declare.vector_output(
                "OUTPUT",
                tr("Estimates"),
                tr("Points along the lines, with distance, estimate, variance, lower and upper."),
                declare.POINTS,
            ),
            _table("VARIOGRAM", tr("Variogram"), tr("Semivariances by lag, with the model's.")),
            _table("CORRELOGRAM", tr("Correlogram"), tr("Autocorrelations by lag.")),
            _table("SPECTRUM", tr("Spectrum"), tr("Spectral densities by window and frequency.")),
            _table(
                "DRIFT", tr("Structural analysis"), tr("Semivariances of residuals from drift.")
            ),
            declare.number_output("SPACING", tr("Sampling interval")),
            declare.number_output("WAVELENGTH", tr("Peak wavelength")),
            declare.number_output("FRACTAL_DIMENSION", tr("Fractal dimension")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        (survey, placing), confidence = read_transect(job), common.read_confidence(job)
        job.announce(tr("Analysing the transect"))
        study = analyse_transect(
            survey.rows,
            fitting.read_fit_options(job, survey),
            read_search(job),
            job.progress.rest(0.2),
            step=read_positive(job, "STEP"),
            windows=parse_list(job.text("WINDOWS")),
            drift_windows=parse_list(job.text("DRIFT_WINDOWS")),
            fractal_lag=read_positive(job, "FRACTAL_LAG"),
            **placing,
        )
        model, transect = study.model, study.transect
        job.inform(transect.describe())
        job.inform(tr("Variogram: {formula}").format(formula=model.variogram.text(4)))
        job.inform(study.peak_text)
        job.explain(*study.notes)
        job.outputs.write_text("OUTPUT_MODEL", model.to_json())
        _write_estimates(job, survey, study.profiles, confidence)
        _write_tables(job, study)
        if job.outputs.wants("REPORT"):
            write_transect_report(job, survey, study)
        return {
            **common.statistics(str(model.variogram), len(transect), study.validation),
            "SPACING": transect.interval,
            "WAVELENGTH": study.peak and study.peak.wavelength,
            "FRACTAL_DIMENSION": study.fractal and study.fractal.dimension,
        }


def _table(name: str, title: str, help_text: str) -> Any:
    return declare.vector_output(name, title, help_text, declare.TABLE, declare.ON_REQUEST)


def _write_estimates(job: Job, survey: Survey, profiles: list[Profile], confidence: float) -> None:
    prediction = concatenate([each.prediction for each in profiles])
    job.record(*prediction.notes)
    lower, upper = prediction.limits(confidence)
    columns = {
        "line": [each.line.name for each in profiles for _ in each.distances],
        "distance": np.concatenate([each.distances for each in profiles]),
        "estimate": prediction.estimate,
        "variance": prediction.variance,
        "lower": lower,
        "upper": upper,
    }
    write_columns(
        job.outputs,
        "OUTPUT",
        columns,
        title=tr("{field} estimate").format(field=survey.field),
        points=np.vstack([each.line.course.places(each.distances) for each in profiles]),
        crs=survey.frame.crs,
        style=styles.graduated("estimate", prediction.estimate),
        progress=job.progress,
    )


def _write_tables(job: Job, study: Study) -> None:
    def write(name: str, *parts: dict[str, Any]) -> None:
        if parts:
            write_columns(job.outputs, name, stacked(parts), title=job.label(name))

    variogram, series = study.variogram, study.correlogram
    columns = {"lag": variogram.lag, "gamma": variogram.semivariance, "pairs": variogram.pairs}
    write("VARIOGRAM", {**columns, "model": study.modelled(variogram.lag)})
    write("CORRELOGRAM", {"lag": series.lag, "rho": series.correlation, "pairs": series.pairs})
    write(
        "SPECTRUM", *({name: getattr(each, name) for name in _SPECTRUM} for each in study.spectra)
    )
    write("DRIFT", *({name: getattr(each, name) for name in _DRIFT} for each in study.drifts))
