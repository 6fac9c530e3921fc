"""What users' scripts, models and files rely on. tests/data/stored only ever grows."""

import json

import pytest
from numpy.testing import assert_allclose

from soilkrige import core
from support.data import DATA, MEUSE
from support.interface import arguments, describe_algorithms
from support.runs import point_layer, run

STORED = DATA / "stored"


def pinned(part):
    return json.loads((STORED / "interface.json").read_text("utf-8"))[part]


def test_algorithms_keep_their_parameters_choices_and_outputs(provider):
    present = describe_algorithms(provider)
    assert present.keys() == pinned("algorithms").keys()
    for name, released in pinned("algorithms").items():
        assert set(released["outputs"]) <= set(present[name]["outputs"]), name
        for key, now in present[name]["parameters"].items():
            then = released["parameters"].pop(key, None)
            if then is None:
                assert now["optional"] or now["default"] is not None, (name, key)
            else:
                assert (now["type"], now["default"]) == (then["type"], then["default"]), (name, key)
                assert now["optional"] >= then["optional"], (name, key)
                assert now["choices"][: len(then["choices"])] == then["choices"], (name, key)
        assert not released["parameters"], name


def test_core_keeps_its_exports_and_their_arguments():
    assert set(core.__all__) == {name for name in pinned("core") if "." not in name}
    for name, released in pinned("core").items():
        present = arguments(name)
        assert present[: len(released)] == released, name
        assert not any(each.endswith("!") for each in present[len(released) :]), name


@pytest.mark.parametrize("name", sorted(pinned("estimates")))
def test_stored_model_files_open_whole_and_give_the_same_estimates(provider, name):
    stored = json.loads((STORED / name).read_text("utf-8"))
    assert stored.items() <= json.loads(core.KrigingModel.load(STORED / name).to_json()).items()
    targets = point_layer([(179500, 330500), (180500, 332000)])
    result = run("krigefeatures", INPUT=MEUSE, FIELD="zinc", TARGETS=targets, MODEL=STORED / name)
    assert_allclose(
        [result.column("estimate"), result.column("variance")], pinned("estimates")[name], rtol=1e-6
    )
