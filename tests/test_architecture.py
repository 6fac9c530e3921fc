"""Imports run one way: plugin → ui → processing_provider → core, with no circles."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from support.data import ROOT

LAYERS = ("core", "processing_provider", "ui")
# Each folder of core may import those before it. Methods, surveys and farm stand on top.
FLOORS = ("runtime", "parsing", "space", "data", "model", "assessment", "inference", "kriging")


def imports():
    """Each module with all that it imports, inside functions too."""
    for layer in LAYERS:
        for path in (ROOT / layer).rglob("*.py"):
            parts = ("soilkrige", *path.relative_to(ROOT).with_suffix("").parts)
            tree = ast.parse(path.read_text("utf-8"))

            def names(nodes, package=".".join(parts[:-1])):  # noqa: B008
                for node in nodes:
                    if isinstance(node, ast.Import):
                        yield from (alias.name for alias in node.names)
                    elif isinstance(node, ast.ImportFrom):
                        module = resolve_name("." * node.level + (node.module or ""), package)
                        yield from (f"{module}.{alias.name}" for alias in node.names)
                        yield from [module] * bool(node.module)

            yield ".".join(parts).removesuffix(".__init__"), set(names(ast.walk(tree)))


def test_each_layer_imports_only_those_below_it():
    for module, used in imports():
        layer = module.split(".")[1]
        above = tuple(
            f"soilkrige.{name}" for name in (*LAYERS[LAYERS.index(layer) + 1 :], "plugin")
        )
        hosts = ("qgis", "osgeo", "matplotlib") if layer == "core" else ()
        banned = (*above, *hosts, "PyQt", "matplotlib.pyplot", "multiprocessing")
        assert not [name for name in used if name.startswith(banned)], module


def test_there_are_no_import_circles():
    graph = dict(imports())
    assert len(list(TopologicalSorter(graph).static_order())) >= len(graph) > 100


def folder_imports(depth, *prefix):
    """For each folder under `prefix`, the others there that it imports."""
    graph, start = {}, ".".join(("soilkrige", *prefix, ""))
    for module, used in imports():
        if module.startswith(start):
            own = module.split(".")[depth]
            others = {name.split(".")[depth] for name in used if name.startswith(start)}
            graph.setdefault(own, set()).update(others - {own})
    return graph


def test_core_is_built_from_the_ground_up():
    assert [path.name for path in (ROOT / "core").glob("*.py")] == ["__init__.py"]
    graph = folder_imports(2, "core")
    for floor, name in enumerate(FLOORS):
        assert graph.get(name, set()) <= set(FLOORS[:floor]), name
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_a_method_uses_only_those_that_it_is_built_on():
    graph = folder_imports(3, "core", "methods")
    built_on = {name: used - {"kriging"} for name, used in graph.items() if used - {"kriging"}}
    assert built_on == {
        "stock": {"depth", "repeated"},
        "texture": {"depth"},
        "simulation": {"risk", "depth"},
        "repeated": {"depth"},
    }
    assert not graph["kriging"]


def test_toolbox_groups_keep_to_themselves():
    assert {path.stem for path in (ROOT / "processing_provider").glob("*.py")} == {
        "__init__",
        "provider",
    }
    # Krige passes on to the soil map's method the runs that ask for it; Simulate reads
    # horizons.
    groups = folder_imports(3, "processing_provider", "algorithms")
    assert {name: used for name, used in groups.items() if used} == {
        "map": {"soilmap"},
        "risk": {"depth"},
    }
    graph = folder_imports(2, "processing_provider")
    assert [name for name, used in graph.items() if "algorithms" in used] == ["provider"]
