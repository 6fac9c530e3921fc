"""The search neighbourhood."""

from __future__ import annotations

from ...core.runtime import tr
from ...core.space.search import Search
from ..framework.form import Form
from . import declare
from .declare import Parameter


def search_parameters() -> list[Parameter]:
    return [
        declare.number(
            "NEIGHBOURS",
            tr("Number of neighbours"),
            tr(
                "The most samples behind each estimate; 0 for all. Empty: all of up to 400, "
                "otherwise blended patches, which are faster and leave no seams."
            ),
            least=0,
            whole=True,
        ),
        declare.number(
            "MIN_NEIGHBOURS",
            tr("Minimum number of neighbours"),
            tr("A place with fewer samples in its search gets no estimate."),
            1,
            least=0,
            whole=True,
        ),
        declare.number(
            "RADIUS",
            tr("Search radius"),
            tr("Samples farther away are not used. Empty: no limit."),
            least=0,
        ),
        declare.flag(
            "OCTANTS",
            tr("Search by octants"),
            tr("Take an eighth of the neighbours from each octant. Helps with clustered samples."),
        ),
        declare.flag(
            "ELLIPTICAL_SEARCH",
            tr("Elliptical search"),
            tr(
                "Measure nearness by the model's anisotropy; the radius is then the long half-axis."
            ),
        ),
    ]


def read_search(form: Form) -> Search:
    """With the number of neighbours left to be chosen, if it is empty."""
    neighbours = form.optional_integer("NEIGHBOURS")
    return Search(
        neighbours or 0,
        max(form.integer("MIN_NEIGHBOURS"), 1),
        form.optional_number("RADIUS") or None,
        form.flag("OCTANTS"),
        form.flag("ELLIPTICAL_SEARCH"),
        automatic=neighbours is None,
    )


def neighbours_parameter() -> Parameter:
    help_text = tr("The samples behind each estimate; 0 for all. Empty: as many as matter.")
    return declare.number("NEIGHBOURS", tr("Number of neighbours"), help_text, least=0, whole=True)
