"""The XML parts of a zip, streamed block by block, and never held whole."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from xml.parsers import expat

from .budget import Budget

Attributes = dict[str, str]

_BLOCK = 1 << 16
# Far beyond any workbook's. Expat holds all open tags, and reads an unfinished one over and over.
_DEEPEST, _LONGEST_TAG = 200, 4_000_000


class Handler:
    """What to do where elements start and end. All names are without their namespaces."""

    def __init__(self) -> None:
        self.starts: Mapping[str, Callable[[Attributes], object]] = {}
        self.ends: Mapping[str, Callable[[], object]] = {}
        # Elements that are passed over, with all that they contain.
        self.ignored: tuple[str, ...] = ()
        # The character data since the handler last cleared it.
        self.texts: list[str] = []

    def shortcut(self, block: bytes) -> bool:
        """Whether the handler has read this block by itself, so that it need not be parsed."""
        return False


class Archive:
    """Names of parts are the same in any case, and with either slash."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {_key(each.filename): each for each in self._zip.infolist()}
        self.budget = Budget()

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def reserve(self, *names: str) -> None:
        """Charge for parts before any is unpacked. None yields more than the size it states."""
        self.budget.spend("unpacked", sum(self._parts[_key(name)].file_size for name in names))

    def elements(self, name: str, *tags: str) -> list[tuple[str, Attributes]]:
        """The elements with these tags, in their order. A missing part has none."""
        found: list[tuple[str, Attributes]] = []

        def keeper(tag: str) -> Callable[[Attributes], None]:
            def keep(attributes: Attributes) -> None:
                self.budget.spend("entries")
                found.append((tag, attributes))

            return keep

        if name in self:
            handler = Handler()
            handler.starts = {tag: keeper(tag) for tag in tags}
            self.reserve(name)
            self.stream(name, handler)
        return found

    def stream(self, name: str, handler: Handler, boundary: bytes = b"<") -> None:
        """Blocks begin at a `boundary` wherever they can."""
        parser, fed = _parser(handler), 0
        for block in self._blocks(name, boundary):
            pending = fed - max(parser.CurrentByteIndex, 0)
            if pending > _LONGEST_TAG:
                raise ValueError("endless tag")
            if pending or not handler.shortcut(block):
                self.budget.spend("parsed", len(block))
                parser.Parse(block, False)
                fed += len(block)
        parser.Parse(b"", True)

    def _blocks(self, name: str, boundary: bytes) -> Iterator[bytes]:
        entry, rest = self._parts[_key(name)], b""
        # The other methods cannot be unpacked piecemeal, and no spreadsheet program uses them.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("compression")
        with self._zip.open(entry) as part:
            while more := part.read(_BLOCK):
                block = rest + more
                cut = block.rfind(boundary)
                if cut <= 0:
                    cut = 0 if len(block) < 16 * _BLOCK else len(block)
                rest = block[cut:]
                yield block[:cut]
        yield rest


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition(":")[2]


@lru_cache(maxsize=1024)
def _locals(*names: str) -> list[str]:
    """Of two attributes with the same local name, the first is the standard's, and gets it."""
    first = {_local(name): name for name in reversed(names)}
    return [_local(name) if first[_local(name)] == name else name for name in names]


def _parser(handler: Handler) -> expat.XMLParserType:
    starts, ends, ignored, texts = handler.starts, handler.ends, handler.ignored, handler.texts
    depth = ignored_from = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth, ignored_from
        depth += 1
        if depth > _DEEPEST:
            raise ValueError("nesting")
        if ignored_from:
            return
        tag = _local(tag)
        if tag in starts:
            starts[tag](attributes and dict(zip(_locals(*attributes), attributes.values())))
        elif tag in ignored:
            ignored_from, parser.CharacterDataHandler = depth, None

    def end(tag: str) -> None:
        nonlocal depth, ignored_from
        if not ignored_from:
            if action := ends.get(_local(tag)):
                action()
        elif depth == ignored_from:
            ignored_from, parser.CharacterDataHandler = 0, collect
        depth -= 1

    def refuse(*_: object) -> None:
        raise ValueError("entities")  # No workbook declares any.

    collect = texts.append if ends else None
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = collect, refuse
    return parser
