"""What a run says while it works."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from qgis.core import Qgis, QgsMessageLog, QgsProcessingFeedback

from ...core.assessment.verdict import GOOD, Verdict
from ...core.parsing.account import Caveat
from ...core.runtime import Note, Progress, warning


def with_caveats(verdict: Verdict, notes: Iterable[Note]) -> Verdict:
    """Opens a verdict with what its validation cannot see, such as that depths were mixed."""
    known = {note.text for note in verdict.warnings}
    caveats = [e for e in notes if isinstance(e, Caveat) and e.text not in known]
    if not caveats:
        return verdict
    if verdict.level == GOOD:
        verdict = verdict.adding(caveats)
    else:
        verdict = replace(verdict, warnings=(*caveats, *verdict.warnings))
    opening = list(dict.fromkeys(each.headline for each in caveats))[:3]
    return replace(verdict, headline=" ".join([*opening, verdict.headline]))


class Log:
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self._feedback = feedback
        self.notes: list[Note] = []
        self.verdict: Verdict | None = None
        self.progress = Progress(lambda done: feedback.setProgress(100 * done), feedback.isCanceled)

    def record(self, *notes: Note) -> None:
        """Put notes in the log now, and keep them for the report."""
        for note in notes:
            if note not in self.notes:
                self.notes.append(note)
                (self._feedback.pushWarning if note.warning else self._feedback.pushInfo)(note.text)

    def explain(self, *notes: Note) -> None:
        """Keep reasons for the report, and for QGIS's message log. Only warnings are logged."""
        for note in notes:
            if note.warning:
                self.record(note)
            elif note not in self.notes:
                self.notes.append(note)
                QgsMessageLog.logMessage(note.text, "SoilKrige", Qgis.MessageLevel.Info, False)

    def inform(self, text: str) -> None:
        self.record(Note(text))

    def warn(self, text: str) -> None:
        self.record(warning(text))

    def give_verdict(self, verdict: Verdict) -> None:
        """Log its headline. After a run from the dialog, the message bar shows it too.

        A later verdict replaces an earlier one.
        """
        verdict = with_caveats(verdict, self.notes)
        if self.verdict and self.verdict.headline != verdict.headline:
            self.notes = [each for each in self.notes if each.text != self.verdict.headline]
        self.verdict = verdict
        self.inform(verdict.headline)

    def announce(self, text: str) -> None:
        """Name the step that is starting. It is not kept for the report."""
        self._feedback.setProgressText(text)
