"""Each mapper uses each kind of knowledge as it should, alone and in pairs, or refuses it."""

import os

import pytest

from support.combinations import KINDS, NEEDS, Land, Mapped, mappers, seeded_pairs, takes
from support.runs import refusal

# Raise it, up to 45, to try more pairs.
PAIRS = int(os.environ.get("SOILKRIGE_PAIRS", "2"))
# These change what is asked of a map, and not the land or its samples.
ASKED = {"Bulked", "Targets", "Blocks", "Thresholds"}
_RUNS = {}


@pytest.fixture(scope="module", autouse=True)
def _forget_runs(provider):
    yield
    # Their layers must not outlive QGIS.
    _RUNS.clear()


class Rival:
    """The run to compare with. It is made only if a check looks at it, and once for all tests."""

    def __init__(self, land, mapper, folder, *known):
        self._arguments = land, mapper, folder, *known
        self._key = mapper, frozenset(land.kinds) - ASKED, known

    def __getattr__(self, name):
        if self._key not in _RUNS:
            _RUNS[self._key] = Mapped(*self._arguments)
        return getattr(_RUNS[self._key], name)


def test_no_mapper_is_left_out(provider):
    assert set(mappers(provider)) == set(NEEDS)


@pytest.mark.long(7)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("mapper", NEEDS)
def test_knowledge_is_used_or_refused_by_name(provider, tmp_path, mapper, kind):
    land = Land((kind,))
    if takes(provider, mapper, kind):
        informed = Mapped(land, mapper, tmp_path, kind)
        _RUNS[mapper, frozenset(land.kinds) - ASKED, (kind,)] = informed
        KINDS[kind].check(informed, Rival(land, mapper, tmp_path))
    else:
        message = refusal(mapper, **land.parameters(mapper, tmp_path, kind))
        name = KINDS[kind].parameter
        declared = provider.algorithm(mapper).parameterDefinition(name)
        assert (declared.description() if declared else f"cannot use {name}") in message


@pytest.mark.long
@pytest.mark.parametrize("number", range(PAIRS))
@pytest.mark.parametrize("mapper", NEEDS)
def test_each_of_a_pair_tells_beside_the_other(provider, tmp_path, mapper, number):
    for pair in seeded_pairs(provider, mapper, PAIRS)[number : number + 1]:
        land = Land(pair)
        both = Mapped(land, mapper, tmp_path, *pair)
        for kind, other in (pair, pair[::-1]):
            print(f"{kind}, beside {other}")
            KINDS[kind].check(both, Rival(land, mapper, tmp_path, other))
