"""One run of an algorithm. A function asks for the least of `Form`, `Log`, `Intake` and `Job`."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback

from ..reading.inputs import Inputs
from ..writing.outputs import Outputs
from .form import Form
from .log import Log


class Intake(Form, Log):
    """Reads the form and says what it makes of it, but writes nothing."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        inputs: Inputs,
    ) -> None:
        Form.__init__(self, algorithm, parameters, context, inputs)
        Log.__init__(self, feedback)


class Job(Intake):
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        inputs: Inputs,
    ) -> None:
        super().__init__(algorithm, parameters, context, feedback, inputs)
        self.title = algorithm.displayName()
        # They must not refer back: in a cycle, the context's layers would be deleted by whichever
        # thread collects garbage next.
        self.outputs = Outputs(algorithm, parameters, context, inputs)
