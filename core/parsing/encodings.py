"""The text in a file's bytes, where the file does not say how it is encoded."""

from __future__ import annotations

import codecs
import re
from itertools import islice

from ..runtime import InputError, Note, tr

# UTF-32's mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel's three kinds of CSV are in a Western language. The first wins a tie.
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_UNDECODED = re.compile("[\udc80-\udcff]")
_SMALL = "àáâãäåæçèéêëìíîïñòóôõöøùúûüœšž"
_CAPITAL = _SMALL.upper()
# Characters beyond ASCII, each in the company that it keeps in a sheet.
_SIGN = re.compile(r"(?<=[\dNn(\[])[°º]|(?<=\d )°|°(?=[CF]\b)|µ(?=(?:g|m|S|mol)\b)|(?<=m)[²³]")
_SPELLING = re.compile(
    rf"(?<=[a-z{_SMALL}])[{_SMALL}ß](?![A-Z])|(?<![A-Z]{{2}})[{_SMALL}](?=[a-z{_SMALL}ß])"
    rf"|(?<![a-z{_SMALL}])[{_CAPITAL}](?=[A-Za-z])|(?<=[A-Z{_CAPITAL}])[{_CAPITAL}](?![a-z])"
    r"|(?<=\w)[’–]|(?<=\d)[”ª]|(?<!\w)[«»–—±‰€£§·×à]|(?<![\w°])[‘“„¿¡](?=[^\W\d])"
    r"|[”»…‰€](?!\w)|[≤≥](?= ?\d)"
    r"|(?<=\d)\xa0|\xa0(?!\w)"
)


def decode(content: bytes, encoding: str = "") -> tuple[str, list[Note]]:
    """A byte-order mark overrules `encoding`."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if not marked and max(even, odd) > len(content[:2000]) / 4:
        marked = "utf-16-be" if even > odd else "utf-16-le"
    if marked or encoding:
        try:
            return content.decode(marked or encoding), []
        except (LookupError, ValueError) as error:
            raise InputError(
                tr("The file is not text in the encoding '{encoding}'.").format(
                    encoding=marked or encoding
                ),
                tr("Give an encoding such as cp1250, cp1251 or gbk, or save the file as UTF-8."),
            ) from error
    try:
        return content.decode(), []
    except UnicodeDecodeError:
        return _guess(content)


def _guess(content: bytes) -> tuple[str, list[Note]]:
    text = content.decode("utf-8", "surrogateescape")
    # Byte by byte only where the rest is UTF-8, as after edits in two programs.
    strays = len(content) - len(text.encode("utf-8", "ignore"))
    mixed = len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays
    if not mixed:
        text = content.decode("ascii", "surrogateescape")

    tables = {
        page: dict(enumerate(bytes(range(128, 256)).decode(page, "replace"), 0xDC80))
        for page in _CODE_PAGES
    }

    places = [found.start() for found in islice(_UNDECODED.finditer(text), 2000)]
    contexts = {text[max(at - 2, 0) : at].rjust(2) + text[at : at + 5] for at in places}
    count = len(contexts)
    merits = {}
    # Only old Macs end their lines with a bare return.
    for page in sorted(_CODE_PAGES, key=lambda each: each != "mac_roman" or b"\n" in content):
        trials = [each.translate(tables[page]) for each in contexts]
        signs, letters = (
            sum(bool(pattern.match(trial, 2)) for trial in trials) for pattern in (_SIGN, _SPELLING)
        )
        # Another code page must explain nearly all, or it only swaps one garbling for another.
        if page == "cp1252" or signs + letters >= 0.8 * count:
            merits[page] = (signs + letters, signs)
    page = max(merits, key=merits.__getitem__)
    around = text[max(places[0] - 20, 0) : places[0] + 21]
    word = next(each for each in re.split(r'[\s,;"]', around) if _UNDECODED.search(each))
    note = tr(
        "The file is not UTF-8, and is read as {encoding}, which gives such as '{word}'. If that "
        "is garbled, set the encoding (ENCODING), or save the file as UTF-8."
    ).format(encoding=_CODE_PAGES[page], word=word.translate(tables[page]))
    # Western words have few accents in a row; other scripts have nothing else.
    foreign = any(re.search("[\udc80-\udcff]{4}", each) for each in contexts)
    doubtful = foreign or merits[page][0] <= count / 2
    text = text.translate(tables[page]) if mixed else content.decode(page, "replace")
    return text, [Note(note, doubtful)]
