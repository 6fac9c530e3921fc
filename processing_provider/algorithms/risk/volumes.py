"""The outputs of a simulation in depth: the volumes above the thresholds, and their report."""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ....core.data.samples import Samples
from ....core.methods.depth.intervals import interval_name
from ....core.methods.simulation.summaries import mean_and_limits
from ....core.runtime import InputError, figure, tr
from ...framework.form import Form
from ...parameters import declare
from ...parameters.declare import Parameter
from ...report import plots
from ...report.page import Page
from ...report.panels import add_bands, add_probability_maps, panels
from ...report.tables import limits_title, target_names
from ...writing.extras import Extra
from ...writing.rasters import Preview
from .simulation_maps import SimulatedMaps

# In g/cm³: no soil or fill is denser, so a larger figure is in another unit.
_DENSEST = 6.0
_MOST_POLYGONS = 30


def density_parameter() -> Parameter:
    return declare.number(
        "DENSITY",
        tr("Bulk density (g/cm³)"),
        tr("The same as t/m³. With horizons it turns the volumes into tonnes. Empty: no tonnes."),
        least=0,
    )


def read_density(form: Form) -> float | None:
    density = form.optional_number("DENSITY")
    if density is not None and not 0 < density <= _DENSEST:
        raise InputError(
            tr("No soil has a bulk density of {density} g/cm³.").format(density=figure(density)),
            tr("Give it in g/cm³, which is t/m³: such as 1.8 for 1,800 kg/m³."),
        )
    return density


class SimulatedVolumes(SimulatedMaps):
    """Read its volumes only once the maps are written."""

    @cached_property
    def volumes(self) -> np.ndarray:
        """By zone, threshold, realization and interval. The last zone is the whole."""
        return self.areas.volumes(self.request.area.frame.metres_per_unit or 1.0)

    @cached_property
    def totals(self) -> np.ndarray:
        """The mean and the two limits, each by zone and threshold."""
        return mean_and_limits(self.volumes.sum(axis=3), self.confidence)

    def more_columns(self) -> dict[str, np.ndarray]:
        density = read_density(self.job)
        factors = {"volume": 1.0, **({"tonnes": density} if density else {})}
        return {
            name + end: factor * each
            for name, factor in factors.items()
            for end, each in zip(("", "_lower", "_upper"), self.totals)
        }

    def extras(self) -> dict[str, Extra]:
        """The intervals of one realization stay together."""
        extras, shape = super().extras(), (len(self.layers), self.summariser.kept)
        product = extras["OUTPUT"].product
        bands = tuple(np.reshape(product.bands, shape).T.ravel().tolist())
        extras["OUTPUT"] = Extra(
            replace(product, bands=bands), (), lambda a: a.values.reshape(-1, *shape).swapaxes(1, 2)
        )
        return extras

    @property
    def depths(self) -> str:
        intervals = self.simulator.slices.intervals
        return interval_name(intervals.min(), intervals.max())

    @property
    def scope(self) -> str:
        """What the whole is of."""
        frame = self.request.area.frame
        words = {
            "depths": self.depths,
            "area": _whole(self.areas.mapped[-1] * (frame.metres_per_unit or 1.0) ** 2),
        }
        if len(self.volumes) > 1:
            return tr("At {depths}, under the {area} m² of the target polygons.").format(**words)
        return tr("At {depths}, under the {area} m² that are mapped.").format(**words)

    def figures(self) -> list[tuple[str, str, str]]:
        """Of the whole: a name, an amount and its limits, for each threshold."""
        density, limits = read_density(self.job), limits_title(self.confidence)
        kinds = [(tr("Volume with {event}"), 1.0, "m³")]
        kinds += [(tr("Mass with {event}"), density, "t")] if density else []
        return [
            (
                name.format(event=f"{event} {self.unit}".strip()),
                f"{_whole(factor * row[0])} {unit}",
                f"{limits}: {_span(factor * row)} {unit}",
            )
            for event, row in zip(self.events, self.totals[:, -1].T)
            for name, factor, unit in kinds
        ]

    def sentences(self) -> list[str]:
        return [f"{name}: {size} ({limits})." for name, size, limits in self.figures()]

    def table(self, title: str, names: Sequence[str], totals: np.ndarray) -> list[list[Any]]:
        """With its header. `totals` are the mean and the limits, by name and threshold."""
        header, density = [title, tr("Event")], read_density(self.job)
        kinds = [(tr("Volume"), 1.0, "m³"), *([(tr("Mass"), density, "t")] if density else [])]
        for name, _, unit in kinds:
            header += [plots.with_unit(name, unit), limits_title(self.confidence)]
        rows: list[list[Any]] = [header]
        for event, own in zip(self.events, totals.T):
            for name, row in zip(names, own):
                cells = [e for _, by, _ in kinds for e in (_whole(by * row[0]), _span(by * row))]
                rows.append([name, event, *cells])
        return rows

    def rows(self) -> list[list[Any]]:
        """The `table` of the whole, and of each target polygon if there are several."""
        several = len(self.volumes) > 2
        names = target_names(self.request.targets)[:_MOST_POLYGONS] if several else []
        totals = self.totals[:, [-1, *range(len(names))]]
        return self.table(
            tr("Over all of {depths}").format(depths=self.depths), [tr("All"), *names], totals
        )


def add_volumes(
    page: Page, made: SimulatedVolumes, previews: Mapping[str, Preview], sites: Samples
) -> None:
    """The front of the report: any volumes, and then the maps."""
    unit = made.request.area.frame.unit
    if made.thresholds:
        _add_amounts(page, made)
        add_probability_maps(page, previews["PROBABILITY"], unit, sites)
    page.heading(tr("Realizations"))
    first = copy.copy(previews["OUTPUT"])
    first.bands = first.bands[: len(made.layers)]
    add_bands(
        page, first, unit, None, tr("Each is as likely as any other. None is the best estimate.")
    )
    caption = tr("The mean of {count} realizations.").format(count=made.simulator.count)
    add_bands(page, previews["ESTIMATE"], unit, sites, caption)


def _add_amounts(page: Page, made: SimulatedVolumes) -> None:
    events, label = made.events, plots.with_unit(tr("Volume"), "m³")
    page.key_figures(made.figures())
    text = tr(
        "A volume is the mean of {count} realizations. It counts small pockets that no borehole "
        "found, and none of the clean soil that digging would take with them."
    )
    page.paragraph(f"{made.scope} {text.format(count=made.simulator.count)}")
    page.heading(tr("Volumes above the thresholds"))
    if len(made.volumes) > 2:
        header, *rows = made.rows()
        page.table(header, rows)
    if len(made.volumes) > _MOST_POLYGONS + 1:
        page.paragraph(tr("These are the first rows; the output has them all."), aside=True)
    by_depth = mean_and_limits(made.volumes[-1].transpose(2, 0, 1), made.confidence)
    header, *rows = made.table(tr("Interval"), made.layers, by_depth)
    page.table(header, rows)
    page.paragraph(tr("Volumes add up; their limits do not."), aside=True)

    def draw(canvas: Any) -> None:
        for axes, event, each in zip(panels(canvas, min(len(events), 3)), events, made.volumes[-1]):
            plots.plot_histogram(axes, each.sum(axis=1), label)
            plots.dress(axes, label, tr("Realizations"), event)

    caption = tr("The volume above each of the first thresholds, in each realization.")
    page.figure(draw, caption, (9.0 if len(events) > 1 else 6.0, 2.8))


def _whole(size: float) -> str:
    """To three digits, with thin spaces between the thousands."""
    if math.isnan(size):
        return "–"
    decimals = 2 - math.floor(math.log10(size)) if size > 0 else 0
    return f"{round(size, decimals):,.{max(decimals, 0)}f}".replace(",", "\u202f")


def _span(row: np.ndarray) -> str:
    return f"{_whole(row[1])} … {_whole(row[2])}"
