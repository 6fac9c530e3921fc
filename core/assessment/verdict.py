"""Whether to trust the map, in plain words."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ..data.passes import pass_numbers
from ..data.samples import Samples, heavy_ties, seeded_subset
from ..data.transforms import NormalScore
from ..model.kriging_model import KrigingModel
from ..runtime import Note, amount, examples, figure, tr, warning
from .area import surveyed_places
from .calibration import FEWEST_TO_CHECK, error_faults
from .cross_validation import EXPECTED_MEDIAN_RATIO, Validation
from .crowding import crowding_shift

# Judgement: Oliver and Webster find a variogram from fewer sites unreliable.
FEWEST_FOR_A_VARIOGRAM = 100
# Judgement: under this many sites, the validation itself cannot be relied on.
FEWEST_TO_RELY_ON = 30
# Judgement: fewer values than this among a mass of ties are themselves the outliers.
FEWEST_FOR_A_SCALE = 10
# Judgement: the margins of any map are extrapolated, so this share may be without a warning.
TOLERATED_EXTRAPOLATION = 0.1
# Judgement: a map that explains less of the variance is uninformative, or only weakly informative.
LEAST_EXPLAINED, WELL_EXPLAINED = 0.1, 1 / 3
GOOD, CAUTION, POOR = "good", "caution", "poor"


@dataclass(frozen=True)
class Verdict:
    """The `headline` holds any `assessment` of the map's information and of its errors."""

    level: str
    headline: str
    summary: str
    warnings: tuple[Note, ...]
    assessment: str = ""

    @classmethod
    def of(
        cls,
        trusted: str,
        summary: str,
        grave: Sequence[str],
        mild: Sequence[str],
        assessment: str = "",
    ) -> Verdict:
        """`trusted` is the headline for when there is no fault at all."""
        level, headline = GOOD, trusted
        if grave:
            level, headline = POOR, f"{tr('Do not rely on this map.')} {assessment}"
        elif mild and assessment:
            level, headline = CAUTION, f"{assessment} {tr('Mind the cautions.')}"
        elif mild:
            level, headline = CAUTION, tr("Use this map with caution.")
        return cls(
            level, headline.strip(), summary, tuple(map(warning, [*grave, *mild])), assessment
        )

    def adding(self, findings: Sequence[Note]) -> Verdict:
        """Warnings join the cautions, and other notes the summary."""
        summary = " ".join([self.summary, *(each.text for each in findings if not each.warning)])
        texts = [each.text for each in (*findings, *self.warnings) if each.warning]
        grave, mild = (texts, []) if self.level == POOR else ([], texts)
        return Verdict.of(self.headline, summary, grave, mild, self.assessment)


def outlier_limit(validation: Validation) -> float:
    """The standardised error that one survey of this size in a hundred would reach by chance.

    The errors are scaled by their median, which outliers do not inflate. Tied values are left out
    of it: zeros among zeros are predicted so well that every other error would look huge.
    """
    known = np.isfinite(validation.standardised)
    untied = known & ~heavy_ties(validation.observed)
    ratios = validation.standardised[untied] ** 2
    median = validation.median_sdr
    if len(ratios) >= FEWEST_FOR_A_SCALE:
        median = max(median, float(np.median(ratios)))
    scale = math.sqrt(max(median / EXPECTED_MEDIAN_RATIO, validation.msdr / 4))
    return scale * max(3.5, float(-ndtri(0.005 / max(validation.count, 1))))


def spatial_outliers(validation: Validation) -> np.ndarray:
    marks = np.nan_to_num(np.abs(validation.standardised)) > outlier_limit(validation)
    transform = validation.prediction.transform
    if isinstance(transform, NormalScore) and heavy_ties(validation.observed).any():
        # The scores jump beside a tie, so an error of about that size says nothing of the sample.
        marks &= np.abs(validation.score_errors) > 1.5 * np.diff(transform.scores).max(initial=0)
    return marks


def share_extrapolated(samples: Samples, model: KrigingModel, places: np.ndarray) -> float:
    """The share of places much farther from a sample than samples are from each other."""
    if not len(places) or len(samples) < 2:
        return 0.0
    places = places[seeded_subset(len(places), 5000)]
    west, south, east, north = samples.bounds
    spacing = max(samples.spacing, math.sqrt((east - west) * (north - south) / len(samples)))
    if samples.supports:
        # A place inside a bulked sample's area is sampled, however far from its centre.
        gaps, nearest = samples.tree.query(places)
        radii = samples.supports.radii
        return float((gaps > radii[nearest] + spacing).mean())
    reach = min(max(model.variogram.effective_range / 2, spacing), 3 * spacing)
    surveyed = surveyed_places(samples)
    if len(surveyed):
        # Validation says nothing of places farther off than any in the surveyed area.
        reach = min(reach, max(samples.tree.query(surveyed)[0].max(), samples.spacing))
    return float(np.isinf(samples.tree.query(places, distance_upper_bound=reach)[0]).mean())


def judge(
    samples: Samples,
    model: KrigingModel,
    validation: Validation,
    confidence: float = 90.0,
    places: np.ndarray | None = None,
    pooled_sites: int | None = None,
    unit: str = "",
) -> Verdict:
    """`places` are some of the places estimated, to look for extrapolation. `pooled_sites` counts
    those behind a variogram that was fitted to more than these samples. `unit` is the values'.
    """
    variogram, explained = model.variogram, 1 - (1 - validation.explained) * validation.optimism
    grave: list[str] = []
    mild: list[str] = []
    has_drift = bool(model.trend or model.covariates)
    if explained < WELL_EXPLAINED and pass_numbers(samples) is not None:
        # A logger has read all the land already, so denser samples are no remedy.
        (grave if explained < LEAST_EXPLAINED else mild).append(
            tr(
                "Most of the variation from one reading to the next is not in the map, as is "
                "usual for a logger's noise. If the readings are raw, use 'Clean yield or sensor "
                "readings' first. Means over blocks are known better than points."
            )
        )
    elif not variogram.spatial and not has_drift:
        grave.append(
            tr(
                "Near samples are no more alike than distant ones (the variogram is pure nugget), "
                "so their mean is the best estimate everywhere. Sample more densely to map this "
                "variable."
            )
        )
    elif variogram.spatial and variogram.effective_range < samples.spacing:
        (mild if has_drift else grave).append(
            tr(
                "The range, the distance up to which values are alike ({range}), is below the "
                "spacing of the samples ({spacing}), so little is known between them. Sample more "
                "densely."
            ).format(
                range=amount(variogram.effective_range, model.unit, 3),
                spacing=amount(samples.spacing, model.unit, 3),
            )
        )
    elif math.isnan(explained):
        grave.append(tr("Too few samples could be predicted to validate the map."))
    elif explained < LEAST_EXPLAINED:
        grave.append(
            tr("In validation the map predicts hardly better than the mean of the samples.")
        )
    elif explained < WELL_EXPLAINED:
        mild.append(
            tr(
                "The map shows only broad patterns: most of the variation from point to point is "
                "not in it. Means over blocks or fields are known better; for detail, sample more "
                "densely."
            )
        )
    sites = pooled_sites or len(samples)
    if sites < FEWEST_FOR_A_VARIOGRAM:
        (grave if sites < FEWEST_TO_RELY_ON else mild).append(
            tr(
                "There are only {count} sites. Under 100 say little of how the soil varies with "
                "distance (the variogram), so the details of the map and its errors are unsure."
            ).format(count=sites)
        )
    faults = error_faults(validation)
    for fault in faults:
        (grave if fault.grave else mild).append(fault.text)
    crowding = crowding_cautions(samples, model)
    mild += crowding
    outliers = spatial_outliers(validation)
    if outliers.any():
        worst = np.argsort(-np.abs(validation.standardised[outliers]))
        mild.append(
            tr(
                "Outliers, far from what their neighbours predict: {count} (feature ids {ids}). "
                "They were kept. Check them, and remove any that are mistakes."
            ).format(
                count=int(outliers.sum()), ids=examples(validation.samples.ids[outliers][worst])
            )
        )
    of_areas = bool(samples.supports and samples.supports.bulked.mean() > 0.5)
    if of_areas:
        mild.append(
            tr(
                "Most samples are bulked, so the validation is of the means of their areas. The "
                "detail within an area, and its error, rest on the model."
            )
        )
    far = 0.0 if places is None else share_extrapolated(samples, model, places)
    if far > TOLERATED_EXTRAPOLATION:
        mild.append(
            tr(
                "{share} % of the map is extrapolation, far from any sample. Mask it, or read it "
                "together with the standard error."
            ).format(share=round(100 * far))
        )
    if any(structure.shape == "gaussian" for structure in variogram.spatial):
        mild.append(tr("The Gaussian model is smoother than soil is, and can give odd estimates."))
    summary = tr(
        "In validation ({scheme}), on samples that were held back, the estimates are typically off "
        "by {rmse} (RMSE) and account for {explained} % of the variation. The {confidence} % "
        "limits held {coverage} % of those samples."
    ).format(
        scheme=validation.scheme,
        explained=figure(np.round(100 * np.maximum(explained, 0))),
        rmse=amount(validation.expected_rmse, unit, 3),
        confidence=figure(confidence),
        coverage=figure(np.round(100 * validation.coverage(confidence))),
    )
    vouched = validation.independent_count >= FEWEST_TO_CHECK and not (crowding or of_areas)
    assessment = _assessment(explained, bool(faults), vouched)
    if grave and not faults and not explained < WELL_EXPLAINED:
        # Good figures from a survey with a grave fault are luck.
        assessment = ""
    return Verdict.of(assessment, summary, grave, mild, assessment)


def _assessment(explained: float, faulty: bool, vouched: bool) -> str:
    """Two questions apart: a map that shows nothing may say so honestly, and the reverse."""
    informative = tr("The map is not informative.")
    if explained >= WELL_EXPLAINED:
        informative = tr("The map is informative.")
    elif explained >= LEAST_EXPLAINED:
        informative = tr("The map is only weakly informative.")
    errors = tr("These samples cannot vouch for its stated errors.")
    if faulty:
        errors = tr("Its stated errors do not match the real ones.")
    elif vouched:
        errors = tr("Its stated errors are honest.")
    return f"{informative} {errors}"


def crowding_cautions(samples: Samples, model: KrigingModel) -> list[str]:
    shift = crowding_shift(samples, model)
    if not shift:
        return []
    text = (
        tr(
            "The samples crowd where the values are high: their plain mean is {plain}, but "
            "weighted by area (declustered) it is {declustered}, and the truth may be lower "
            "still. The map is likely to be too high where samples are sparse. Add samples there, "
            "at random or on a grid."
        )
        if shift > 0
        else tr(
            "The samples crowd where the values are low: their plain mean is {plain}, but "
            "weighted by area (declustered) it is {declustered}, and the truth may be higher "
            "still. The map is likely to be too low where samples are sparse. Add samples there, "
            "at random or on a grid."
        )
    )
    plain = samples.values[~samples.strays].mean()
    return [text.format(plain=figure(plain), declustered=figure(plain - shift))]
