"""Extracts the source's strings into the .ts files and compiles them. Use scripts/translate."""

from __future__ import annotations

import ast
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from qgis.PyQt.QtCore import QProcess
from qgis.PyQt.QtXml import QDomDocument

FOLDER = Path(__file__).resolve().parent
CONTEXT = "SoilKrige"
MARKERS = ("tr", "translatable")


def source_trees() -> Iterator[tuple[Path, ast.Module]]:
    root, packages = FOLDER.parent, ("core", "processing_provider", "ui")
    for path in (
        *(e for name in packages for e in sorted((root / name).rglob("*.py"))),
        root / "plugin.py",
    ):
        yield path, ast.parse(path.read_text("utf-8"))


def marker_calls(tree: ast.AST) -> list[ast.Call]:
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    marked = [call for call in calls if getattr(call.func, "id", "") in MARKERS]
    return sorted(marked, key=lambda call: (call.lineno, call.col_offset))


def source_strings() -> list[str]:
    """In the order of the source, which keeps related strings together for the translator."""
    arguments = (call.args[0] for _, tree in source_trees() for call in marker_calls(tree))
    return list(dict.fromkeys(each.value for each in arguments if isinstance(each, ast.Constant)))


def read_catalogue(path: Path) -> tuple[dict[str, str], str]:
    """The translations by their source, and the file's note on who made them."""
    document = QDomDocument()
    if path.exists() and not document.setContent(path.read_bytes())[0]:
        sys.exit(f"{path} is not valid XML.")
    messages = document.elementsByTagName("message")
    nodes = [messages.at(number) for number in range(messages.count())]
    entries = {
        node.firstChildElement("source").text(): node.firstChildElement("translation").text()
        for node in nodes
    }
    return entries, document.documentElement().firstChildElement("extra-provenance").text()


def write_catalogue(path: Path, entries: dict[str, str], provenance: str) -> None:
    def message(source: str) -> str:
        text = entries.get(source, "")
        state = "" if text else ' type="unfinished"'
        return (
            f"<message>\n  <source>{escape(source)}</source>\n"
            f"  <translation{state}>{escape(text)}</translation>\n</message>\n"
        )

    language = path.stem.removeprefix("soilkrige_")
    path.write_text(
        f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n'
        f'<TS version="2.1" language="{language}" sourcelanguage="en">\n'
        f"<extra-provenance>{escape(provenance)}</extra-provenance>\n"
        f"<context>\n<name>{CONTEXT}</name>\n{''.join(map(message, source_strings()))}"
        "</context>\n</TS>\n",
        "utf-8",
    )


def main(new_languages: list[str]) -> None:
    compiler = shutil.which("lrelease", path="/usr/lib/qt5/bin") or "lrelease"
    new = [FOLDER / f"soilkrige_{language}.ts" for language in new_languages]
    for path in sorted({*FOLDER.glob("*.ts"), *new}):
        write_catalogue(path, *read_catalogue(path))
        if QProcess.execute(compiler, [str(path)]):
            sys.exit(f"{path} could not be compiled.")


if __name__ == "__main__":
    main(sys.argv[1:])
