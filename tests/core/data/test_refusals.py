"""What a function cannot use is refused by name, and a limit before the work."""

from dataclasses import fields, replace

import numpy as np
import pytest

from soilkrige import core
from soilkrige.core import Barriers, InputError, LimitError, Samples, Search, Table
from soilkrige.core.data.samples import require_only
from support.calibration import square
from support.data import simulated

PLAIN = simulated(40, "nugget(0.1) + exponential(0.9, 200)")
KNOWLEDGE = {
    "errors": replace(PLAIN, errors=np.ones(40)),
    "covariates": replace(PLAIN, covariates=np.arange(40.0)),
    "table": replace(PLAIN, table=Table.of({"c": np.arange(40.0)})),
    "censoring": replace(PLAIN, censoring=-(np.arange(40) < 5).astype(int)),
    "barriers": replace(PLAIN, barriers=Barriers(PLAIN.points, [[(500, -9e3), (500, 9e3)]])),
    "supports": Samples.bulked([square(each, 10) for each in PLAIN.points], PLAIN.values),
}
AREA = square(np.array([500.0, 500]), 1000)
# The further arguments, and what is refused.
FUNCTIONS = {
    "fit_indicators": ([[0]], "supports"),
    "fit_disjunctive": ([], "supports"),
    "fit_parcels": ([[1] * 40], "covariates"),
    "clean_readings": ([], " ".join(KNOWLEDGE)),
    "analyse_transect": ([], "covariates table censoring barriers supports"),
    "plan_infill": (
        [core.parse_formula("exponential(1, 200)"), AREA],
        "covariates table censoring barriers supports",
    ),
    "explore_samples": ([], " ".join(KNOWLEDGE)),
    "analyse_nested": ([{"stage": [1, 2] * 20}], " ".join(KNOWLEDGE)),
    "experimental_variogram": ([], "censoring"),
}


def test_every_optional_field_of_samples_can_be_refused():
    assert {each.name for each in fields(Samples)} == {"points", "values", "ids", *KNOWLEDGE}
    for name, samples in KNOWLEDGE.items():
        require_only("it", name, samples)
        with pytest.raises(InputError, match="it cannot take"):
            require_only("it", " ".join(KNOWLEDGE.keys() - {name}), PLAIN, samples)


@pytest.mark.parametrize(
    ("name", "field"), [(name, each) for name in FUNCTIONS for each in FUNCTIONS[name][1].split()]
)
def test_what_cannot_be_used_is_refused(name, field):
    with pytest.raises(InputError, match=f"{name} cannot take"):
        getattr(core, name)(KNOWLEDGE[field], *FUNCTIONS[name][0])


def test_limits_are_checked_before_the_work(monkeypatch):
    monkeypatch.setattr("soilkrige.core.space.bulks.Area", None)
    monkeypatch.setattr("soilkrige.core.methods.kriging.choosing.automatic.Trial", None)
    cells = [square(np.array(each, dtype=float), 1) for each in np.ndindex(65, 65)]
    with pytest.raises(LimitError, match="4225"):
        Samples.bulked(cells, np.arange(4225))
    with pytest.raises(LimitError, match="realizations"):
        core.fit_simulation(PLAIN, count=10**6)
    many = Samples(np.random.default_rng(0).random((20_001, 2)), np.arange(20_001))
    with pytest.raises(LimitError, match="one kriging system"):
        core.fit_kriging(many, search=Search())
    with pytest.raises(LimitError, match="one kriging system"):
        core.fit_cokriging(many.take(np.arange(50)), {"other": many}, search=Search())
