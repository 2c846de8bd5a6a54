"""XML that is safe to read: no document type, so no entities, and a bounded number of elements."""

from collections.abc import Collection
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from cgt_gui.errors import BadInput
from cgt_gui.readers.source import SourceFile, damaged, too_large

MAX_TAGS = 4_000_000
MAX_ELEMENTS_KEPT = 1_000_000

_CHUNK_BYTES = 2**20
_DEEPEST = 100


def safe_parser(source: SourceFile, encoding: str | None = None) -> expat.XMLParserType:
    """A parser that refuses a document type, which is where entities are declared."""

    def refuse(*_: object) -> None:
        raise BadInput(
            f"{source.name} has XML with a document type or entities, which are not read.",
            "Export it again, or save the table as an Excel workbook (.xlsx) or as CSV.",
        )

    parser = expat.ParserCreate(encoding)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def read_tree(
    source: SourceFile, file: IO[bytes], skip: Collection[str] = (), encoding: str | None = None
) -> Element:
    """The document's root. Names lose their prefixes, and elements named in `skip` are left out."""
    tree, parser, tags = _Tree(source, skip), safe_parser(source, encoding), 0
    parser.StartElementHandler, parser.EndElementHandler = tree.start, tree.end
    parser.CharacterDataHandler = tree.text
    try:
        while chunk := file.read(_CHUNK_BYTES):
            tags += chunk.count(b"<")
            if tags > MAX_TAGS:
                raise too_large(source, "it has millions of cells")
            parser.Parse(chunk)
        parser.Parse(b"", True)
    except (expat.ExpatError, LookupError, ValueError):
        raise damaged(source) from None
    return tree.builder.close()


class _Tree:
    """The handlers that build a tree."""

    def __init__(self, source: SourceFile, skip: Collection[str]) -> None:
        self.builder = TreeBuilder()
        self._source, self._skip = source, skip
        self._depth = self._skipped_depth = self._count = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._skipped_depth or (name := tag.rpartition(":")[2]) in self._skip:
            self._skipped_depth += 1
            return
        self._count, self._depth = self._count + 1, self._depth + 1
        if self._count > MAX_ELEMENTS_KEPT:
            raise too_large(self._source, "it has hundreds of thousands of cells")
        if self._depth > _DEEPEST:
            raise damaged(self._source)
        # LibreOffice repeats a cell's value-type under a second prefix; the first one counts.
        bare = {key.rpartition(":")[2]: value for key, value in reversed(attributes.items())}
        self.builder.start(name, bare)

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        else:
            self._depth -= 1
            self.builder.end(tag.rpartition(":")[2])

    def text(self, text: str) -> None:
        if not self._skipped_depth:
            self.builder.data(text)
