"""What every algorithm shares: naming, thread safety, error messages and safe outputs."""

from __future__ import annotations

import html
import math
import threading
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingOutputDefinition,
)
from qgis.PyQt.QtGui import QIcon

from ...core.runtime import Cancelled, InputError, SoilKrigeError, one_blas_thread, tr, translatable
from ..parameters import declare, table
from ..parameters.declare import Flag
from ..parameters.soil_map import BOUNDARIES
from ..reading.files import empty_table, given_sheet
from ..reading.inputs import Inputs
from ..reading.tables import place_targets
from .about import icon
from .events import events
from .job import Job
from .lasting import lasting, lasting_when_logged, on_main_thread, wgs84

GROUPS = {
    "map": translatable("Map"),
    "farm": translatable("Farm"),
    "model": translatable("Explore and model"),
    "soilmap": translatable("Soil map"),
    "depth": translatable("Depth"),
    "risk": translatable("Risk"),
    "design": translatable("Survey design"),
}


class Algorithm(QgsProcessingAlgorithm):
    """A subclass names itself, declares its parameters and outputs, and executes a job."""

    identifier = ""
    section = ""
    # Both marked with `translatable`. Blank lines part the paragraphs of `summary`.
    title = ""
    summary = ""
    keywords = ""
    # An id that stays for scripts and models, whose work another dialog has taken over.
    hidden = False
    # The shared parameters that it takes; the names of those that it leaves out, or that differ
    # in being required or optional; and `translatable` help in place of theirs.
    groups: tuple[table.Group, ...] = ()
    without = required = optional = ""
    helps: ClassVar[dict[str, str]] = {}
    shows_fitting = False
    # The inputs that stand outside "Advanced", in order. Empty: all of them.
    plain = ""

    def declare(self) -> list[Any]:
        """Its own parameters and value outputs. One takes the place of a shared namesake."""
        return []

    def performer(self, job: Job) -> Algorithm:
        """The algorithm that executes this job: a folded one, if the form asks for its method."""
        return self

    def execute(self, job: Job) -> dict[str, Any]:
        """Do the work, writing through `job.outputs`. Returns the value outputs."""
        raise NotImplementedError

    def name(self) -> str:
        return self.identifier

    def displayName(self) -> str:
        return tr(self.title)

    def groupId(self) -> str:
        return self.section

    def group(self) -> str:
        return tr(GROUPS[self.section])

    def flags(self) -> Any:
        flags = super().flags()
        return flags | QgsProcessingAlgorithm.Flag.FlagDeprecated if self.hidden else flags

    def tags(self) -> list[str]:
        return ["geostatistics", "kriging", "soil", *self.keywords.split()]

    def icon(self) -> QIcon:
        return icon()

    def shortDescription(self) -> str:
        return tr(self.summary).split("\n\n")[0]

    def shortHelpString(self) -> str:
        return "\n".join(html.escape(part, False) for part in tr(self.summary).split("\n\n"))

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        shared = [each for group in self.groups for each in group.declare()]
        declared = [*(e for e in shared if e.name() not in self.without.split()), *self.declare()]
        # A value that is put out may have the name of an input.
        values = {e.name(): e for e in declared if isinstance(e, QgsProcessingOutputDefinition)}
        named = {e.name(): e for e in declared if not isinstance(e, QgsProcessingOutputDefinition)}
        for name, text in self.helps.items():
            named[name].setHelp(tr(text))
        declare.set_flag(Flag.FlagOptional, (named[e] for e in self.required.split()), False)
        declare.set_flag(Flag.FlagOptional, (named[e] for e in self.optional.split()))
        if not (self.shows_fitting or self.hidden):
            # Scripts may still set them.
            fitting = (named[e] for e in table.inputs_of(table.FITTING) if e in named)
            declare.set_flag(Flag.FlagHidden, fitting)
        for parameter in declare.arranged(list(named.values()), self.plain):
            self.addParameter(lasting_when_logged(parameter))
        for value in values.values():
            self.addOutput(value)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        self._fill_caches(parameters)
        # We read sheets ourselves, also those that QGIS cannot open, such as UTF-16.
        sheets = {
            each.name(): empty_table()
            for each in self.parameterDefinitions()
            if given_sheet(each, parameters.get(each.name()))
        }
        return super().checkParameterValues({**parameters, **sheets}, context)

    def prepareAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> bool:
        # The last moment on the main thread, where layers may be touched.
        self._fill_caches(parameters)
        self._inputs = Inputs(self, parameters, context)
        self._prepared_on = threading.get_ident()
        return True

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> dict[str, Any]:
        job = Job(self, parameters, context, feedback or QgsProcessingFeedback(), self._inputs)
        try:
            with one_blas_thread(), job.outputs:
                job.record(*self._inputs.notes)
                _refuse_unusable(job)
                place_targets(job)
                values = self.performer(job).execute(job)
                job.progress.update(1)
                files = job.outputs.publish(job.verdict, job.warn)
            if job.verdict and self._runs_from_dialog(feedback):
                title = " – ".join(filter(None, (job.title, job.text("FIELD"))))
                events.verdict_given.emit(title, job.verdict, files, job.outputs.captioned)
            return {**files, **{key: _plain(value) for key, value in values.items()}}
        except Cancelled:
            return {}
        except SoilKrigeError as error:
            raise QgsProcessingException(str(error)) from None
        except MemoryError:
            raise QgsProcessingException(
                tr("The computer ran out of memory. Use fewer neighbours or larger cells.")
            ) from None
        finally:
            # Sources keep their files open.
            self._inputs.close()

    def _fill_caches(self, parameters: dict[str, Any]) -> None:
        """So that QGIS finds each CRS made already, when it wants one on the worker."""
        # Writers of KML and GPX do.
        wgs84()
        if not on_main_thread():
            # As in a script's own task or, before QGIS 3.36, in a model.
            named = {key: value for key, value in parameters.items() if _is_text(value)}
            lasting(lambda: Inputs(self, named, QgsProcessingContext()).close())

    def _runs_from_dialog(self, feedback: QgsProcessingFeedback | None) -> bool:
        """That is, in the background, and not as one step of a model or a batch."""
        is_step = isinstance(feedback, QgsProcessingMultiStepFeedback)
        return threading.get_ident() != self._prepared_on and not is_step


def _refuse_unusable(job: Job) -> None:
    """Processing ignores a parameter that is not declared, and the result would mislead."""
    shared = table.inputs_of(*table.MODELLING, *table.MAPPING, BOUNDARIES, table.TIME)
    for name, value in job.given(shared).items():
        default, shapes_results = shared[name]
        if job.declares(name) or str(value) == str(default):
            continue
        cause = tr("'{algorithm}' cannot use {name}.").format(algorithm=job.title, name=name)
        if shapes_results:
            raise InputError(
                cause, tr("Leave it out, or see 'What combines with what' in the manual.")
            )
        job.warn(f"{cause} {tr('It has no effect.')}")


def _is_text(value: Any) -> bool:
    return all(isinstance(each, str) for each in (value if isinstance(value, list) else [value]))


def _plain(value: Any) -> Any:
    """Qt cannot carry numpy's scalars, nor JSON a NaN."""
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value
