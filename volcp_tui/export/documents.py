"""A result as one document, and a writer for each format."""

import re
import shutil
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TextIO

import rich.table
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from volcp_tui.arrays import Columns
from volcp_tui.export.formats import Format
from volcp_tui.export.records import write_csv, write_json

_LEAST_WIDTH = 70
_UNLIMITED_WIDTH = 1_000_000
_MARKDOWN_MARKS = re.compile(r"[\\`*_{}\[\]<>#|~&$@]|:(?! )|(?<=www)\.")
"""With those that would make a link of a name."""


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Iterable[Iterable[object]]
    right_aligned: Collection[str] = ()
    wrapped: Collection[str] = ()
    """The headings of the columns that may take several lines on a terminal."""


@dataclass(frozen=True)
class Facts:
    """A line of text under each of a few headings."""

    title: str
    texts: Mapping[str, str]


@dataclass(frozen=True)
class Lines:
    """Markdown makes them one paragraph."""

    lines: Sequence[str]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


class Bullet(NamedTuple):
    before: str
    bold: str
    after: str


@dataclass(frozen=True)
class Bullets:
    bullets: Sequence[Bullet]


Block = Table | Facts | Lines | Heading | Bullets
"""All text in a block is plain. No writer reads it as markup."""


class Page(NamedTuple):
    """Where the blocks will be read, for a document whose layout depends on that."""

    is_markdown: bool
    is_terminal: bool


@dataclass(frozen=True)
class Document:
    """Each part is a function, since a run needs only one of them."""

    fields: Callable[[], Mapping[str, Any]]
    """For JSON."""
    blocks: Callable[[Page], Iterable[Block]]
    """For people, as text or Markdown."""
    columns: Callable[[], Columns] = dict
    """For CSV, if its command offers that."""


def write_document(stream: TextIO, document: Document, style: Format) -> None:
    if style == Format.JSON:
        write_json(stream, document.fields())
    elif style == Format.CSV:
        write_csv(stream, document.columns())
    else:
        page = Page(is_markdown=style == Format.MARKDOWN, is_terminal=stream.isatty())
        blocks = document.blocks(page)
        texts = map(_as_markdown, blocks) if page.is_markdown else (_as_text(block, stream) for block in blocks)
        stream.write("\n".join("".join(f"{_encodable(line, stream)}\n" for line in lines) for lines in texts))


def _as_text(block: Block, stream: TextIO) -> list[str]:
    match block:
        case Table():
            return _laid_out(block, stream)
        case Facts(title, texts):
            width = max(map(len, texts))
            return [*filter(None, [title]), *(f"{heading:<{width}}  {text}" for heading, text in texts.items())]
        case Lines(lines):
            return list(lines)
        case Heading(text):
            return [text]
        case Bullets(bullets):
            return ["".join(bullet) for bullet in bullets]


def _laid_out(block: Table, stream: TextIO) -> list[str]:
    """Arrows are spelt out first, since that changes the widths."""
    headings = block.headings
    rows = [[_encodable(str(cell), stream) for cell in row] for row in block.rows]
    are_figures = [heading in block.right_aligned for heading in headings]
    can_wrap = bool(block.wrapped) and stream.isatty()
    plain_rows: list[tuple[str, ...]] = []
    # Rich takes a millisecond for each row, so it gets them only if a cell may take several lines.
    if not can_wrap and all("".join(row).isprintable() for row in rows):
        columns = map(_padded, zip(headings, *rows, strict=True), are_figures)
        headings, *plain_rows = zip(*columns, strict=True)
        rows = []

    table = rich.table.Table(box=None, pad_edge=False)
    for heading, is_figure in zip(headings, are_figures, strict=True):
        no_wrap = heading not in block.wrapped
        table.add_column(heading, justify="right" if is_figure else "left", no_wrap=no_wrap, overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    width = max(shutil.get_terminal_size().columns, _LEAST_WIDTH) if can_wrap else _UNLIMITED_WIDTH
    console = Console(file=stream, width=width)
    with console.capture() as captured:
        if block.title:
            console.print(Text(_encodable(block.title, stream), style="bold"))
        console.print(table)
    return [line.rstrip() for line in (*captured.get().splitlines(), *map("  ".join, plain_rows))]


def _padded(cells: Sequence[str], are_figures: bool) -> list[str]:
    width = max(map(cell_len, cells))
    if are_figures:
        return [" " * (width - cell_len(cell)) + cell for cell in map(str.rstrip, cells)]
    return [cell + " " * (width - cell_len(cell)) for cell in cells]


def _encodable(text: str, stream: TextIO) -> str:
    """Spell an arrow out if the stream's encoding lacks it."""
    if "→" in text and not "→".encode(stream.encoding or "utf-8", "ignore"):
        return text.replace("→", "->")
    return text


def _as_markdown(block: Block) -> list[str]:
    match block:
        case Table(title, headings, rows, right_aligned):
            rules = ["---:" if heading in right_aligned else "---" for heading in headings]
            escaped_rows = ([_escaped(str(cell)) for cell in row] for row in rows)
            return [*_title(title), *(f"| {' | '.join(cells)} |" for cells in (headings, rules, *escaped_rows))]
        case Facts(title, texts):
            return [*_title(title), *(f"- **{heading}:** {_escaped(text)}" for heading, text in texts.items())]
        case Lines(lines):
            return [_escaped(" ".join(lines))]
        case Heading(text, level):
            return [f"{'#' * level} {_escaped(text)}"]
        case Bullets(bullets):
            return [f"- {_escaped(before)}**{_escaped(bold)}**{_escaped(after)}" for before, bold, after in bullets]


def _title(title: str) -> list[str]:
    return [*_as_markdown(Heading(title)), ""] if title else []


def _escaped(text: str) -> str:
    return _MARKDOWN_MARKS.sub(r"\\\g<0>", text)
