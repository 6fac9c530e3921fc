"""The manual's Python snippets run, its links lead somewhere, and its reference is current."""

import doctest
import re

import pytest
from qgis.core import QgsProcessingModelAlgorithm

from support import constants_page, reference_page
from support.data import MEUSE, MEUSE_SOIL_MAP, PAGES, ROOT, snippets
from support.runs import TEMPORARY, Result, run


@pytest.mark.long(34)
@pytest.mark.parametrize(
    "page", [page for page in PAGES if snippets(page, "python")], ids=lambda page: page.name
)
def test_python_snippets_run(provider, page, tmp_path, monkeypatch):
    import processing

    # The tutorial must fetch the examples by itself.
    if page.name != "tutorial.md":
        (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"processing": processing}
    for snippet in snippets(page, "python"):
        exec(compile(snippet, str(page), "exec"), names)  # noqa: S102
    assert len(names) > 2


@pytest.mark.long(15)
@pytest.mark.parametrize(
    "page", [page for page in PAGES if snippets(page, "pycon")], ids=lambda page: page.name
)
def test_sessions_print_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(snippets(page, "pycon"))
    session = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner().run(session)
    assert attempted
    assert not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve_and_every_snippet_is_of_a_kind_that_is_run(page):
    text = page.read_text("utf-8")
    assert set(re.findall(r"^```(\w*)\n.*?^```$", text, re.MULTILINE | re.DOTALL)) <= {
        "pycon",
        "python",
        "sh",
    }
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
            ]


def test_the_reference_is_current(provider):
    assert reference_page.PAGE.read_text("utf-8") == reference_page.generate(provider), (
        "Run scripts/reference"
    )
    assert reference_page.CHOOSING.read_text("utf-8") == reference_page.choosing_page(provider)
    assert constants_page.PAGE.read_text("utf-8") == constants_page.generate()


@pytest.mark.long
def test_the_example_model_runs(provider):
    import processing

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "examples" / "map_and_field_means.model3"))
    outputs = {each.description(): each.name() for each in model.destinationParameterDefinitions()}
    inputs = {"samples": MEUSE, "field": "zinc", "polygons": MEUSE_SOIL_MAP}
    result = Result(processing.run(model, {**inputs, **dict.fromkeys(outputs.values(), TEMPORARY)}))
    direct = run("krigefeatures", INPUT=MEUSE, FIELD="zinc", TARGETS=MEUSE_SOIL_MAP)
    assert result.column("estimate", outputs["Polygon means"]) == pytest.approx(
        direct.column("estimate")
    )
    assert result.raster(outputs["Estimate"]).size > 10_000
