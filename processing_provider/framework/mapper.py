"""The one run of every mapper: read, fit, save, deliver, assess, report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...core import fit_kriging
from ...core.assessment.assessment import Assessment
from ...core.data.bounds import unbounded
from ...core.data.thresholds import below_limits
from ...core.data.transforms import NO_TRANSFORM
from ...core.kriging.predictor import Predictor
from ...core.parsing.units import squared
from ...core.runtime import Progress, amount, figure, tr
from ..parameters import table
from ..parameters.common import read_confidence, read_thresholds, statistics
from ..parameters.fitting import read_fit_options
from ..parameters.samples import read_survey, read_validation
from ..parameters.search import read_search
from ..printing.captioning import caption_maps
from ..reading.survey import Survey, at_thresholds
from ..report.kriging import add_results, add_support_remark
from ..report.methods import closing_methods, kriging_methods, kriging_name, model_methods
from ..report.page import Page
from ..report.sections import add_validation, add_variogram
from ..writing.delivery import Request, Results, deliver
from ..writing.extras import Extra, exceedance_extras
from ..writing.styling import guarded
from .algorithm import Algorithm
from .job import Job
from .run import Run

# Of the progress bar. Fitting takes about as long as kriging this many cells.
_ASSESSING, _REPORTING, _CELLS_A_FIT = 0.08, 0.07, 5e5


class Mapper(Algorithm):
    """A subclass overrides `fit`, and whatever else differs from plain kriging."""

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        """One call of `core`."""
        options, search = read_fit_options(job, survey), read_search(job)
        return fit_kriging(survey.samples, options, search, survey.covariates, progress)

    def execute(self, job: Job) -> dict[str, Any]:
        # All is read before the fit, so that bad input costs no time.
        read_confidence(job)
        survey = self.read(job)
        request, independent = self.request(job, survey), self.read_independent(job, survey)
        job.announce(tr("Fitting the model"))
        part = job.progress.part(0.8 / (1 + request.cells / _CELLS_A_FIT))
        run = Run(job, survey, request, self.fit(job, survey, request, part))
        job.explain(*run.predictor.notes)
        job.inform(self.describe_model(run))
        job.outputs.write_text("OUTPUT_MODEL", run.predictor.to_json())
        run.results = self.deliver(run, job.progress.rest(_ASSESSING + _REPORTING))
        job.announce(tr("Validating"))
        run.assessment = self.assess(run, independent, job.progress.rest(_REPORTING))
        job.explain(*run.assessment.notes)
        job.inform(self.describe_error(run))
        job.give_verdict(run.verdict)
        job.record(*run.verdict.warnings)
        self.write_more(run)
        guarded(lambda: caption_maps(run), job.warn)
        if job.outputs.wants("REPORT"):
            self._report(run)
        return self.values(run)

    def read(self, job: Job) -> Survey:
        return self._at_thresholds(job, read_survey(job, censoring=True))

    def thresholds(self, job: Job) -> Sequence[float]:
        return read_thresholds(job)

    def request(self, job: Job, survey: Survey) -> Request:
        if table.THRESHOLDS in self.groups and not read_thresholds(job):
            job.outputs.skip("PROBABILITY")
        if not survey.repeated:
            job.outputs.skip("CHANGE")
        return Request.read(job, survey)

    def read_independent(self, job: Job, survey: Survey) -> Any:
        """What `assess` takes in place of cross-validation, or None."""
        other = read_validation(job, survey)
        return self._at_thresholds(job, other).samples if other else None

    def extras(self, run: Run) -> Mapping[str, Extra]:
        """What is mapped beside the estimates, by the name of its raster."""
        layers, own = run.predictor.layers, bool(run.predictor.thresholds)
        return exceedance_extras(run.survey.name, self.thresholds(run.job), layers, own)

    def deliver(self, run: Run, progress: Progress) -> Results:
        return deliver(run.job, run.survey, run.request, run.predictor, progress, self.extras(run))

    def assess(self, run: Run, independent: Any, progress: Progress) -> Assessment:
        places, unit = run.results.places, run.survey.unit
        return run.predictor.assess(places, independent, run.confidence, progress, unit=unit)

    def write_more(self, run: Run) -> None:
        """Outputs that are not estimates, such as tables."""

    def values(self, run: Run) -> dict[str, Any]:
        return statistics(str(run.model.variogram), len(run.survey.samples), run.validation)

    def describe_model(self, run: Run) -> str:
        """The model's line in the log."""
        line = tr("Variogram: {formula}").format(formula=run.model.variogram.text(4))
        if unbounded(run.model.transform) == NO_TRANSFORM:
            return line
        scale = run.model.transform.label(run.survey.field)
        return f"{tr('Modelled as {variable}.').format(variable=scale)} {line}"

    def describe_error(self, run: Run) -> str:
        """The validation's line in the log."""
        validation, unit = run.validation, run.survey.unit
        return tr("Validation ({scheme}): ME {me}, MSE {mse}, MSDR {msdr}.").format(
            scheme=validation.scheme,
            me=amount(validation.me, unit),
            mse=amount(validation.mse, squared(unit)),
            msdr=figure(validation.msdr, 3),
        )

    def heading(self, run: Run) -> tuple[str, str]:
        """The report's title, and the method's name."""
        title = tr("Map of {field}") if run.results.previews else tr("Estimates of {field}")
        return run.survey.title(title), kriging_name(run)

    def front(self, page: Page, run: Run) -> None:
        """What a client reads, below the verdict."""
        add_results(page, run.survey, run.results, run.confidence)

    def evidence(self, page: Page, run: Run) -> None:
        """The sections that are folded away."""
        add_variogram(page, run)
        add_validation(page, run.validation, run.survey.field, run.confidence)
        add_support_remark(page, run)

    def methods(self, run: Run) -> list[str]:
        """The sentences of the methods paragraph."""
        kriging = kriging_methods(run, run.results.support, run.request.grid)
        return [*model_methods(run), *kriging, *closing_methods(run)]

    def _at_thresholds(self, job: Job, survey: Survey) -> Survey:
        """With each value on its own side of every threshold."""
        thresholds = self.thresholds(job)
        if not thresholds:
            return survey
        survey, notes = at_thresholds(survey, thresholds)
        limits = survey.detection_limits
        job.record(*notes, *(note for each in thresholds for note in below_limits(each, limits)))
        return survey

    def _report(self, run: Run) -> None:
        title, method = self.heading(run)
        subtitle = " · ".join(filter(None, [run.survey.layer, method]))
        page = Page(run.job, title, subtitle, run.survey.unit)
        page.verdict(run.verdict)
        self.front(page, run)
        page.fold()
        self.evidence(page, run)
        page.write(" ".join(self.methods(run)))
