"""Web pages, which lab systems often save as .xls. As in Excel, the whole page is one sheet."""

from html.parser import HTMLParser

from cgt_gui.readers.containers.sheet import Sheet, trimmed
from cgt_gui.readers.containers.sheet_builder import SheetBuilder
from cgt_gui.readers.containers.unmeasured import Area
from cgt_gui.readers.source import SourceFile, damaged, not_a_table, too_large

MAX_TAGS = 500_000

_UNSEEN = ("script", "style", "title", "xml")
_BREAKS = ("p", "div", "br", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_LONGEST_SPAN = 1000


def read_web_page(source: SourceFile, text: str) -> Sheet:
    if text.count("<") > MAX_TAGS:
        raise too_large(source, "it has hundreds of thousands of cells")
    page = _Page(SheetBuilder(source))
    try:
        page.feed(text)
    except AssertionError:  # How the parser objects to a broken declaration.
        raise damaged(source) from None
    if page.open_tables:
        raise damaged(source)
    if not page.has_table:
        raise not_a_table(source, "a web page with no table in it")
    page.end_text()
    return page.builder.finish("Data")


class _Page(HTMLParser):
    """Writes each cell, and each line outside the tables, as soon as it ends."""

    def __init__(self, builder: SheetBuilder) -> None:
        super().__init__()
        self.builder, self.open_tables, self.has_table = builder, 0, False
        self._row = self._column = 0
        self._cell: Area | None = None
        self._pieces: list[str] = []
        self._is_unseen = False
        self._spanned_until: dict[int, int] = {}
        """For each column, the first row that no cell above it reaches into."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        about = {key: value or "" for key, value in attrs}
        self._at_edge_of(tag)
        self._is_unseen = tag in _UNSEEN
        if tag == "table":
            self.open_tables, self.has_table = self.open_tables + 1, True
        elif tag == "tr" and "display:none" in about.get("style", "").replace(" ", ""):
            self.builder.hidden_rows.append(range(self._row, self._row + 1))
        elif tag in ("td", "th"):
            self._open_cell(_span(about.get("rowspan", "")), _span(about.get("colspan", "")))

    def handle_endtag(self, tag: str) -> None:
        self._at_edge_of(tag)
        self._is_unseen = False
        if tag == "table" and self.open_tables:
            self.open_tables -= 1
            self._row += 1
            self._spanned_until.clear()

    def handle_data(self, data: str) -> None:
        if not self._is_unseen:
            self._pieces.append(data)

    def _at_edge_of(self, tag: str) -> None:
        """End whatever this tag ends. Closing tags may be missing."""
        if tag in _BREAKS and self._cell:
            self._pieces.append(" ")
        elif tag in (*_BREAKS, "td", "th", "tr", "table"):
            self.end_text()
        if tag in ("tr", "table") and self._column:
            self._row, self._column = self._row + 1, 0

    def _open_cell(self, height: int, width: int) -> None:
        while self._spanned_until.get(self._column, 0) > self._row:
            self._column += 1
        self._cell = Area.of_cell(self._row, self._column)
        if height * width > 1:
            merged = Area.of_cell(self._row, self._column, height, width)
            self.builder.put(Area.of_cell(self._row, merged.columns[-1]), "")
            self.builder.merged.append(merged)
            self._spanned_until |= dict.fromkeys(merged.columns, merged.rows.stop)
        self._column += width

    def end_text(self) -> None:
        """Write the text so far into the open cell, or else on a line of its own."""
        text = trimmed(" ".join("".join(self._pieces).split()))
        if self._cell:
            self.builder.put(self._cell, text)
        elif text and not self._column:
            self.builder.put(Area.of_cell(self._row, 0), text)
            self._row += 1
        self._cell, self._pieces = None, []


def _span(text: str) -> int:
    is_number = text.isascii() and text.isdigit()
    return min(max(int(text[:6]), 1), _LONGEST_SPAN) if is_number else 1
