"""The page that chooses the tool knows the toolbox as it is."""

import re

from support.data import ROOT


def test_every_dialog_is_offered_under_its_own_title_and_no_hidden_one(provider):
    questions = (ROOT / "docs" / "choosing.md").read_text("utf-8").split("## What combines")[0]
    offered = set(re.findall(r"\| \*\*(.+?)\*\*[^|]*\| `(\w+)` \|", questions))
    shown = [each for each in provider.algorithms() if not each.hidden]
    assert offered == {(each.displayName(), each.name()) for each in shown}
