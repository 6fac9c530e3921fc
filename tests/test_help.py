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
    for name in sorted(RELEASED)
    for owner, _, member in [name.partition(".")]
    if callable(getattr(getattr(core, owner), member, None))
]


def help_of(name):
    owner, _, member = name.partition(".")
    found = getattr(core, owner)
    # A class inherits no help, but a method that is overridden does.
    return (inspect.getdoc(getattr(found, member)) if member else found.__doc__) or ""


@pytest.mark.parametrize("name", [*core.__all__, *METHODS])
def test_every_argument_is_explained(name):
    parts = doctest.DocTestParser().parse(help_of(name))
    prose = "".join(part for part in parts if isinstance(part, str))
    assert len(prose.split()) >= 4
    # A dataclass without a docstring is given its signature as one.
    assert not prose.startswith(f"{name}(")
    wanted = {each.rstrip("!") for each in arguments(name) if not each.startswith("_")}
    assert not wanted - set(re.findall(r"\w+", prose))


@pytest.mark.parametrize("name", core.__all__)
def test_there_is_an_example_of_its_use(name):
    examples = doctest.DocTestParser().get_examples(help_of(name))
    assert any(each.want for each in examples)


@pytest.mark.long(4)
@pytest.mark.parametrize("name", [*core.__all__, *METHODS])
def test_the_examples_print_what_they_show(name, tmp_path, monkeypatch):
    """With the public names and `np` alone, as the help of `core` promises."""
    monkeypatch.chdir(tmp_path)
    names = {"np": np, **{each: getattr(core, each) for each in core.__all__}}
    session = doctest.DocTestParser().get_doctest(help_of(name), names, name, None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session).failed
