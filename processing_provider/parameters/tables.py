"""How a table is to be read: its coordinates, its decimal mark, its depths and its rows."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterCrs, QgsProcessingParameterExpression

from ...core.parsing.books import Layout
from ...core.runtime import tr
from ..framework.form import Form
from . import declare
from .declare import Parameter


def table_parameters(layer: str = "") -> list[Parameter]:
    """Where the positions are: for the parameter `layer` or, without one, for a file."""
    axes = (
        ("X_FIELD", tr("X field"), tr("A table's longitude or easting. Empty: found by its name.")),
        ("Y_FIELD", tr("Y field"), tr("A table's latitude or northing. Empty: found by its name.")),
    )
    crs = declare.explained(
        QgsProcessingParameterCrs("TABLE_CRS", tr("CRS of the table"), optional=True),
        tr(
            "The CRS of a table's coordinates. Empty: WGS 84 for longitude and latitude, and "
            "otherwise none."
        ),
    )
    positions = declare.source(
        "POSITIONS",
        tr("Positions"),
        tr(
            "For results without coordinates: points, a GPX file or another sheet, with the "
            "samples' identifiers. Another sheet of the same workbook is found by itself."
        ),
        [declare.POINTS],
        optional=True,
    )
    identifier = (
        "JOIN_FIELD",
        tr("Identifier"),
        tr("The column that joins results and positions. Empty: the one whose entries match."),
    )
    *fields, key = (
        declare.field(*each, layer, optional=True) if layer else declare.text(*each)
        for each in (*axes, identifier)
    )
    return [*fields, crs, positions, key]


def row_parameters(layer: str = "INPUT") -> list[Parameter]:
    """DEPTH, DEPTH_UNIT and FILTER: for the parameter `layer` or, without one, for a file."""
    chosen = QgsProcessingParameterExpression("FILTER", tr("Filter"), None, layer, True)
    declare.of_columns(chosen)
    return [
        declare.text(
            "DEPTH",
            tr("Depth"),
            tr("Where samples come from several depths, the one to use, in cm, such as 0-15."),
        ),
        declare.choice(
            "DEPTH_UNIT",
            tr("Unit of the depths"),
            tr("Of the table's depths. Automatic: as its header or its cells say, or else cm."),
            [tr("Automatic"), "cm", "mm", "m", tr("inches"), tr("feet")],
        ),
        declare.explained(
            chosen, tr('The rows to use, by the table\'s own columns, such as "Year" = 2024.')
        ),
    ]


def decimal_parameter() -> Parameter:
    return declare.choice(
        "DECIMAL_SEPARATOR",
        tr("Decimal separator"),
        tr("For numbers stored as text. Needed only where 1,234 could be read two ways."),
        [tr("Automatic"), tr("Point"), tr("Comma")],
    )


def read_decimal(form: Form) -> str | None:
    return form.choice("DECIMAL_SEPARATOR", (None, ".", ","))


def read_depth_unit(form: Form) -> str:
    return form.choice("DEPTH_UNIT", ("", "cm", "mm", "m", "in", "ft"))


def read_layout(form: Form) -> Layout:
    crs = form.inputs.systems.get("TABLE_CRS")
    return Layout(
        (form.text("X_FIELD"), form.text("Y_FIELD")),
        read_decimal(form),
        bool(crs and crs.isValid() and not crs.isGeographic()),
        form.text("JOIN_FIELD"),
        form.inputs.field_names,
    )
