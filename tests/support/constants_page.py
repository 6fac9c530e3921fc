"""Writes the manual's page of the constants of judgement, from their comments in `core`."""

import ast
import re
from itertools import groupby

from .data import ROOT

PAGE = ROOT / "docs" / "constants.md"
MARKED = re.compile(r"^# Judgement: (.*\n(?:# .*\n)*)", re.MULTILINE)
HEAD = """# Constants of judgement

These {count} priors, thresholds and margins in `core` could reasonably be otherwise. Its other
constants are sizes of batches, tolerances of solvers, orders of quadrature, units and file formats.
`scripts/reference` writes this page from the comments in the source."""


def constants():
    """The file, the assignment and the reason of each."""
    for path in sorted((ROOT / "core").rglob("*.py")):
        text = path.read_text("utf-8")
        statements = {each.lineno: each for each in ast.parse(text).body}
        for found in MARKED.finditer(text):
            statement = statements[text.count("\n", 0, found.end()) + 1]
            target = getattr(statement, "target", None) or statement.targets[0]
            names = re.findall(r"[A-Z][A-Z_0-9]*", ast.unparse(target))
            reason = found[1].replace("\n# ", " ").strip()
            yield path.relative_to(ROOT / "core"), names, ast.unparse(statement.value), reason


def generate():
    found = list(constants())
    parts = [HEAD.format(count=sum(len(each[1]) for each in found))]
    for folder, rows in groupby(found, lambda each: each[0].parts[: 1 + (len(each[0].parts) > 2)]):
        lines = [
            f"| `{path.stem}`: {', '.join(f'`{name}`' for name in names)} | `{value}` | "
            f"{reason[0].upper()}{reason[1:]} |"
            for path, names, value, reason in rows
        ]
        table = "\n".join(["| Constant | Value | Reason |", "|---|---|---|", *lines])
        parts += [f"## {'/'.join(folder)}", table]
    return "\n\n".join(parts) + "\n"
