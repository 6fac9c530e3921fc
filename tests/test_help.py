"""`help()` is enough: each public name explains its arguments, and has an example that runs."""

import doctest
import inspect
import json
import re

import numpy as np
import pytest

from soilkrige import core
from support.data import DATA
from support.interface import arguments

RELEASED = json.loads((DATA / "stored" / "interface.json").read_text("utf-8"))["core"]
METHODS = [
    name
    for name in sorted({*RELEASED, "Predictor.assess"})
    for owner, _, member in [name.partition(".")]
    if callable(getattr(getattr(core, owner), member, None))
]
PENDING = """
Barriers FitOptions FittedModel Horizons Kriger Kriger.weights KrigingModel KrigingModel.from_json
KrigingModel.load KrigingModel.to_json KrigingModel.within Prediction Prediction.limits
Predictor.save Samples Samples.bulked Samples.take Search Validation Validation.coverage
analyse_nested analyse_transect choose_search fit_cokriging fit_depth fit_depth_texture
fit_disjunctive fit_indicators fit_kriging fit_model fit_parcels fit_simulation fit_soil_map
fit_stock fit_stock_change fit_texture harmonise leave_one_out plan_grid plan_infill plan_nested
plan_spacing Predictor Predictor.assess
""".split()  # noqa: SIM905


def cases(names):
    waiting = pytest.mark.xfail(reason="not written yet")
    return [pytest.param(name, marks=[waiting] * (name in PENDING)) for name in names]


def help_of(name):
    owner, _, member = name.partition(".")
    found = getattr(core, owner)
    # A class inherits no help, but a method that is overridden does.
    return (inspect.getdoc(getattr(found, member)) if member else found.__doc__) or ""


@pytest.mark.parametrize("name", cases([*core.__all__, *METHODS]))
def test_every_argument_is_explained(name):
    parts = doctest.DocTestParser().parse(help_of(name))
    prose = "".join(part for part in parts if isinstance(part, str))
    assert len(prose.split()) >= 4
    # A dataclass without a docstring is given its signature as one.
    assert not prose.startswith(f"{name}(")
    wanted = {each.rstrip("!") for each in arguments(name) if not each.startswith("_")}
    assert not wanted - set(re.findall(r"\w+", prose))


@pytest.mark.parametrize("name", cases(core.__all__))
def test_there_is_an_example_of_its_use(name):
    examples = doctest.DocTestParser().get_examples(help_of(name))
    assert any(each.want for each in examples)


@pytest.mark.parametrize("name", [*core.__all__, *METHODS])
def test_the_examples_print_what_they_show(name, tmp_path, monkeypatch):
    """With the public names and `np` alone, as the help of `core` promises."""
    monkeypatch.chdir(tmp_path)
    names = {"np": np, **{each: getattr(core, each) for each in core.__all__}}
    session = doctest.DocTestParser().get_doctest(help_of(name), names, name, None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session).failed
