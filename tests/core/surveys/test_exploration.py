"""A first look at a survey, from plain Python."""

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import pdist, squareform

from soilkrige.core import InputError, Samples, explore_samples
from support.data import meuse, table

ZINC, FLOODING = meuse(), table("meuse.csv")["ffreq"]


def test_the_statistics_are_scipys():
    found = explore_samples(ZINC, classes=FLOODING)
    assert found.transform.name == "ln"
    for transformed, values in ((False, ZINC.values), (True, np.log(ZINC.values))):
        summary, expected = found.summary(transformed), stats.describe(values)
        assert [summary[name] for name in ("Mean", "Variance", "Skewness", "Excess kurtosis")] == (
            pytest.approx([expected.mean, expected.variance, expected.skewness, expected.kurtosis])
        )
        assert np.isnan(summary["Coefficient of variation (%)"]) == transformed
    groups = [ZINC.values[each == FLOODING] for each in (1, 2, 3)]
    assert found.anova.f_ratio == pytest.approx(stats.f_oneway(*groups).statistic)
    distances = np.sort(squareform(pdist(found.sites.points)))[:, 1]
    assert found.nearest == pytest.approx(distances)


def test_a_repeated_reading_is_averaged_into_its_site_and_cleaned_away():
    twice = Samples(ZINC.points[[*range(155), 7]], [*ZINC.values, 500])
    found = explore_samples(twice, clean=True)
    assert (len(found.sites), found.reasons[-1]) == (155, "repeated position")
    assert any("Repeated position: 1 (feature ids 155)" in note.text for note in found.notes)


@pytest.mark.parametrize("classes", [FLOODING[1:], [1] * 155, range(155)])
def test_classes_must_sort_the_samples(classes):
    with pytest.raises(InputError, match="does not sort"):
        explore_samples(ZINC, classes=classes)
