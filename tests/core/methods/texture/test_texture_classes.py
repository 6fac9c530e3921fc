"""The class tables against the definitions as they are published in words."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import InputError
from soilkrige.core.methods.texture.classes import SYSTEMS, texture_system
from soilkrige.core.methods.texture.closure import closed

ANYWHERE = 100 * np.random.default_rng(0).dirichlet((1, 1, 1), 50_000)
WHOLE_NUMBERS = np.array([(a, 100 - a - c, c) for a in range(101) for c in range(101 - a)], float)
# At this corner of two classes 'more clay' and 'more silt' disagree, and the tables take the clay.
WHOLE_NUMBERS = WHOLE_NUMBERS[(WHOLE_NUMBERS != (0, 40, 60)).any(axis=1)]


def usda(sand, silt, clay):
    """The rules of the Soil Survey Manual, with the boundaries of the NRCS texture calculator."""
    return {
        "sand": silt + 1.5 * clay < 15,
        "loamy sand": (silt + 1.5 * clay >= 15) & (silt + 2 * clay < 30),
        "sandy loam": (silt + 2 * clay >= 30)
        & (((clay >= 7) & (clay < 20) & (sand > 52)) | ((clay < 7) & (silt < 50))),
        "loam": (clay >= 7) & (clay < 27) & (silt >= 28) & (silt < 50) & (sand <= 52),
        "silt loam": (silt >= 50) & (clay < 27) & ((clay >= 12) | (silt < 80)),
        "silt": (silt >= 80) & (clay < 12),
        "sandy clay loam": (clay >= 20) & (clay < 35) & (silt < 28) & (sand > 45),
        "clay loam": (clay >= 27) & (clay < 40) & (sand > 20) & (sand <= 45),
        "silty clay loam": (clay >= 27) & (clay < 40) & (sand <= 20),
        "sandy clay": (clay >= 35) & (sand > 45),
        "silty clay": (clay >= 40) & (silt >= 40),
        "clay": (clay >= 40) & (sand <= 45) & (silt < 40),
    }


def fao(sand, silt, clay):
    coarse = (clay < 18) & (sand > 65)
    return {"coarse": coarse, "medium": ~coarse & (clay < 35), "fine": clay >= 35}


def hypres(sand, silt, clay):
    broad = fao(sand, silt, clay)
    return {
        "coarse": broad["coarse"],
        "medium": broad["medium"] & (sand > 15),
        "medium fine": broad["medium"] & (sand <= 15),
        "fine": broad["fine"] & (clay < 60),
        "very fine": clay >= 60,
    }


@pytest.mark.parametrize("textures", [ANYWHERE, WHOLE_NUMBERS], ids=["anywhere", "on lines"])
@pytest.mark.parametrize(
    ("name", "rules"), [("usda", usda), ("wrb", usda), ("fao", fao), ("hypres", hypres)]
)
def test_the_tables_follow_the_definitions(name, rules, textures):
    system, expected = SYSTEMS[name], rules(*textures.T)
    found = system.classify(textures)
    assert list(expected) == system.names
    for number, (title, inside) in enumerate(expected.items()):
        assert_array_equal(textures[found == number], textures[inside], title)


@pytest.mark.parametrize("system", SYSTEMS.values(), ids=SYSTEMS)
def test_the_classes_tile_the_triangle(system):
    assert (sum(each.holds(*ANYWHERE[:, ::2].T).astype(int) for each in system.classes) == 1).all()
    corners = [each.corners.T for each in system.classes]
    assert sum(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 for x, y in corners) == 5000


def test_an_unknown_system_is_refused():
    with pytest.raises(InputError, match="usda, wrb"):
        texture_system("isss")


@pytest.mark.parametrize("whole", [1, 100, 1000])
@pytest.mark.parametrize("absent", [None, 0, 1, 2])
def test_any_unit_and_any_two_fractions_give_the_same(whole, absent):
    columns = [
        None if place == absent else each * whole / 100
        for place, each in enumerate(ANYWHERE[:40].T)
    ]
    assert_allclose(closed(*columns)[0], ANYWHERE[:40])


def test_every_row_is_accounted_for():
    rows = [(50, 30, 20)] * 3 + [(50, 30, 19), (50, 30, 14), (50, 5, 5), (70, -9, 39)]
    rows += [(60, np.nan, 15), (60, np.nan, np.nan), (100, 0, 0)]
    found, notes = closed(*np.transpose(rows))
    assert np.flatnonzero(np.isnan(found[:, 0])).tolist() == [5, 6, 8]
    assert_allclose(np.delete(found, [5, 6, 8], axis=0).sum(axis=1), 100)
    assert_allclose(found[7], (60, 25, 15))
    warned = [note.text[-3] for note in notes if note.warning]
    assert warned == ["6", "5", "4"]


def test_fractions_that_are_no_whole_are_refused():
    sand, silt, clay = ANYWHERE[:40].T
    with pytest.raises(InputError, match="neither % nor g/kg"):
        closed(sand * 10, silt, clay)
    with pytest.raises(InputError, match="at least two"):
        closed(sand, None, None)
    with pytest.raises(InputError, match="the same in every sample"):
        closed(sand, silt, sand)
