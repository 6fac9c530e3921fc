"""What a prescription comes to, for its table, its verdict, its report and its page."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ....core.assessment.verdict import CAUTION, GOOD, Verdict
from ....core.farm.rate_rules import SavedRule
from ....core.farm.rates import Prescription
from ....core.parsing.units import with_unit
from ....core.runtime import amount, examples, figure, tr, warning
from .prescription_land import Land

_AMOUNTS = "total", "need", "lower", "upper", "flat_rate", "saved"
_AREAS = "hectares", "under", "over", "flat_under", "flat_over"


@dataclass(frozen=True, eq=False)
class Totals:
    land: Land
    rule: SavedRule
    found: Prescription
    files: dict[str, str]
    confidence: float

    @property
    def title(self) -> str:
        if self.rule.example:
            return tr("Prescription from an example, not advice")
        return self.rule.title or tr("Prescription")

    @property
    def hectares_in_one(self) -> float:
        """Of the areas that a rate is for, which may be acres."""
        return self.land.square_metres / 1e4

    def of(self, parcel: str, key: str) -> float:
        """NaN for a parcel that the maps miss."""
        value = getattr(self.found.parcels.get(parcel), key, math.nan)
        return value * self.hectares_in_one if key in _AREAS else value

    def sum(self, *keys: str) -> float:
        return math.fsum(self.of(each, key) for each in self.found.parcels for key in keys)

    def remark(self, parcel: str) -> str:
        if parcel not in self.found.parcels:
            return tr("No prescription: the maps do not cover it.")
        text = tr("One rate, because the map of {map} is not to be relied on there.")
        doubts = self.land.doubts.get(parcel, {}).items()
        return " ".join(f"{text.format(map=name)} {reason}".strip() for name, reason in doubts)

    def columns(self) -> dict[str, list[Any]]:
        names = list(self.land.parcels)
        scale = self.hectares_in_one / self.land.hectare
        return {
            "parcel": names,
            "hectares": [self.land.maps[each].size * scale for each in names],
            **{key: [self.of(each, key) for each in names] for key in _AMOUNTS},
            **{
                f"{kind}misdosed": [
                    self.of(each, f"{kind}under") + self.of(each, f"{kind}over") for each in names
                ]
                for kind in ("", "flat_")
            },
            "unit": [self.land.product] * len(names),
            "remark": list(map(self.remark, names)),
            "file": [self.files.get(each, "") for each in names],
        }

    def amounts(self, *values: float) -> list[str]:
        largest = max(max(each.total, each.need) for each in self.found.parcels.values())
        return [_like(largest, each) for each in values]

    def rate(self, value: float) -> str:
        return _like(max(each.total / each.hectares for each in self.found.parcels.values()), value)

    def table(self) -> list[list[str]]:
        """For the client, with a header and a row of sums."""
        product, limits = self.land.product, tr("{level} % limits")
        rows = [
            [
                tr("Parcel"),
                with_unit(tr("Area"), "ha"),
                with_unit(tr("Mean rate"), self.rule.unit),
                with_unit(tr("Total"), product),
                with_unit(tr("Need"), product),
                limits.format(level=figure(self.confidence)),
                tr("File"),
            ]
        ]
        for name, each in self.found.parcels.items():
            ends = " … ".join(self.amounts(each.lower, each.upper))
            rows.append(
                [
                    name,
                    f"{self.of(name, 'hectares'):.2f}",
                    self.rate(each.total / each.hectares),
                    *self.amounts(each.total, each.need),
                    "–" if math.isnan(each.lower) else ends,
                    Path(self.files.get(name, "")).name,
                ]
            )
        if len(rows) > 2:
            hectares, total = self.sum("hectares"), self.sum("total")
            mean = self.rate(total / hectares * self.hectares_in_one)
            sums = self.amounts(total, self.sum("need"))
            rows.append([tr("All"), f"{hectares:.2f}", mean, *sums, "", ""])
        return rows if self.files else [row[:-1] for row in rows]

    def rule_in_words(self) -> list[str]:
        text = self.rule.expression
        if self.rule.classes:
            ends = [[*map(figure, row)] for row in self.rule.classes.rows]
            text = "; ".join(
                f"{f'{low} < ' * (low != '–')}a{f' ≤ {high}' * (high != '–')}: {rate}"
                for low, high, rate in ends
            )
        letters = [f"{name} = {title}" for name, title in self.land.names.items() if name != title]
        lines = [tr("Rule: {rule}").format(rule=" ".join(text.split()))]
        return lines + ["; ".join(letters)] * bool(letters)

    def comparison(self) -> str:
        saved = self.sum("saved")
        text = (
            tr(
                "Against one flat rate for each parcel it takes {amount} less, and about "
                "{misdosed} ha are misdosed in place of {flat} ha."
            )
            if saved >= 0
            else tr(
                "Against one flat rate for each parcel it takes {amount} more, and about "
                "{misdosed} ha are misdosed in place of {flat} ha."
            )
        )
        return text.format(
            amount=f"{self.amounts(abs(saved))[0]} {self.land.product}".strip(),
            misdosed=f"{self.sum('under', 'over'):.1f}",
            flat=f"{self.sum('flat_under', 'flat_over'):.1f}",
        )

    def verdict(self) -> Verdict:
        land, parcels = self.land, self.found.parcels
        cautions = [f"{name}: {self.remark(name)}" for name in parcels if name in land.doubts]
        cautions += [each.text for each in self.found.notes if each.warning]
        if land.without_errors:
            text = tr(
                "No errors were found for: {maps}. The need and the misdosed area take such a map "
                "as exact, and no limits allow for it."
            )
            cautions.append(text.format(maps=examples(land.without_errors)))
        headline = tr("The prescription takes {total} on {hectares} ha.").format(
            total=f"{self.amounts(self.sum('total'))[0]} {land.product}".strip(),
            hectares=f"{self.sum('hectares'):.1f}",
        )
        if flat := sum(name in land.doubts for name in parcels):
            text = tr("Parcels that get one rate, for want of a reliable map: {count} of {total}.")
            headline += f" {text.format(count=flat, total=len(parcels))}"
        level = CAUTION if cautions or self.rule.example else GOOD
        return Verdict(level, headline, self.comparison(), tuple(map(warning, cautions)))

    def meaning_of_misdosed(self) -> str:
        text = tr(
            "Land is misdosed where its rate is more than {tolerance} from what it truly needs. "
            "The hectares are those expected under the maps' errors, and count variation that is "
            "too fine for any map or implement."
        )
        return text.format(tolerance=amount(self.found.tolerance, self.rule.unit, 2))


def _like(largest: float, value: float) -> str:
    """To the third digit of the `largest`, so that a column lines up."""
    decimals = max(2 - math.floor(math.log10(largest)), 0) if largest > 1e-6 else 0
    return "–" if math.isnan(value) else f"{round(value, decimals) + 0.0:.{decimals}f}"
