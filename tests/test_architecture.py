"""Imports run one way: plugin → ui → processing_provider → core, with no circles."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from support.data import ROOT

LAYERS = ("core", "processing_provider", "ui")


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
