"""Generates docs/reference.md, and the table of combinations, from the provider.

scripts/reference writes them; a test compares them.
"""

from collections import Counter

from soilkrige.processing_provider.algorithms import ALGORITHMS
from soilkrige.processing_provider.framework.algorithm import GROUPS

from .combinations import manual_table
from .data import ROOT
from .interface import describe_parameter

PAGE = ROOT / "docs" / "reference.md"
CHOOSING = ROOT / "docs" / "choosing.md"
HEADER = "| Name | Title | Type | Default | Meaning |\n|---|---|---|---|---|"
TYPES = {
    "source": "layer",
    "enum": "choice",
    "string": "text",
    "multilayer": "rasters",
    "crs": "CRS",
    "sink": "vector output",
    "rasterDestination": "raster output",
    "fileDestination": "file output",
}
# A parameter declared alike in this many algorithms is explained once, at the end.
SHARED_BY = 3


def row(parameter):
    facts = describe_parameter(parameter)
    default = {None: "" if facts["optional"] else "required", "TEMPORARY_OUTPUT": "temporary"}
    shown = (
        default.get(facts["default"])
        if facts["default"] in (None, "TEMPORARY_OUTPUT")
        else facts["default"]
    )
    choices = "; ".join(f"{number} {title}" for number, title in enumerate(facts["choices"]))
    meaning = parameter.help() + (f" Choices: {choices}." if choices else "")
    cells = [
        f"`{parameter.name()}`",
        parameter.description(),
        TYPES.get(facts["type"], facts["type"]),
        shown,
        meaning,
    ]
    return (
        "| "
        + " | ".join(str(cell).replace("|", "\\|").replace("<", "&lt;") for cell in cells)
        + " |"
    )


def generate(provider):
    algorithms = [provider.algorithm(kind.identifier) for kind in ALGORITHMS]
    algorithms.sort(key=lambda each: (each.hidden, list(GROUPS).index(each.groupId())))
    counts = Counter(
        (each.name(), row(each))
        for algorithm in algorithms
        for each in algorithm.parameterDefinitions()
    )
    shared = {}
    for (name, text), count in counts.most_common():
        if count >= SHARED_BY:
            shared.setdefault(name, text)
    lines = [
        "# Algorithm reference",
        "Generated from the provider by `scripts/reference`. Run an algorithm as "
        "`soilkrige:<id>`. Distances are in the unit of the working CRS.",
        "\n".join(
            ["| Group | Algorithm | Job |\n|---|---|---|"]
            + [
                f"| {'Scripts only' if each.hidden else each.group()} "
                f"| [`{each.name()}`](#{each.name()}) "
                f"| {each.shortDescription()} |"
                for each in algorithms
            ]
        ),
    ]
    for algorithm in algorithms:
        parameters = algorithm.parameterDefinitions()
        own = [each for each in parameters if shared.get(each.name()) != row(each)]
        common = [f"`{each.name()}`" for each in parameters if shared.get(each.name()) == row(each)]
        names = {each.name() for each in parameters if each.isDestination()}
        values = [
            f"`{each.name()}` ({each.description()})"
            for each in algorithm.outputDefinitions()
            if each.name() not in names
        ]
        lines += [f"## {algorithm.name()}", f"**{algorithm.displayName()}.** {algorithm.summary}"]
        lines += ["\n".join([HEADER, *map(row, own)])] * bool(own)
        lines += [f"[Shared parameters](#shared-parameters): {', '.join(common)}."] * bool(common)
        lines += [f"Values returned: {', '.join(values)}."] * bool(values)
    lines += [
        "## Shared parameters",
        "\n".join([HEADER, *(shared[name] for name in sorted(shared))]),
    ]
    return "\n\n".join(lines) + "\n"


def choosing_page(provider):
    """It ends with the table."""
    return CHOOSING.read_text("utf-8").split("| Algorithm |")[0] + manual_table(provider)


if __name__ == "__main__":
    import soilkrige

    from . import constants_page
    from .application import start_qgis

    constants_page.PAGE.write_text(constants_page.generate(), "utf-8")
    start_qgis()
    PAGE.write_text(generate(soilkrige.register()), "utf-8")
    CHOOSING.write_text(choosing_page(soilkrige.register()), "utf-8")
