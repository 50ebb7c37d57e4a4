"""Rich tables for people to read."""

import math
import re
import shutil
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TextIO

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from volcp_tui.display.wording import vol_name, vol_text
from volcp_tui.settings.values import Settings

_LEAST_WIDTH = 70
_UNLIMITED_WIDTH = 1_000_000
_MARKDOWN_MARKS = re.compile(r"[\\`*_{}\[\]<>#|~&$@]|:(?! )|(?<=www)\.")
"""With those that would make a link of a name."""


def model_remark(settings: Settings) -> str:
    """The end of a title, which names the model unless it is the default."""
    description = settings.describe()
    return "" if description == Settings().describe() else f" ({description})"


def vol_headings(settings: Settings) -> tuple[str, str]:
    heading = vol_name(settings.model.relative, is_brief=True).capitalize()
    return f"{heading} before", heading


def vols_of(record: Mapping[str, Any]) -> list[float]:
    """Before and now, with NaN for one that is missing."""
    return [math.nan if record[name] is None else record[name] for name in ("vol_before", "vol")]


def vol_cells(record: Mapping[str, Any]) -> list[str]:
    return [vol_text(vol, record["is_level"]) for vol in vols_of(record)]


def encodable(stream: TextIO, text: str) -> str:
    """Spell an arrow out if the stream's encoding lacks it."""
    has_arrow = "→".encode(stream.encoding or "utf-8", "ignore") != b""
    return text if has_arrow else text.replace("→", "->")


def markdown_text(text: str) -> str:
    return _MARKDOWN_MARKS.sub(r"\\\g<0>", text)


def write_markdown_table(
    stream: TextIO, headings: Sequence[str], rows: Iterable[Iterable[str]], right_aligned: Collection[str]
) -> None:
    rules = ["---:" if heading in right_aligned else "---" for heading in headings]
    for cells in (headings, rules, *(map(markdown_text, row) for row in rows)):
        stream.write(f"| {' | '.join(cells)} |\n")


def write_table(
    stream: TextIO,
    title: str,
    headings: Sequence[str],
    rows: Iterable[Iterable[object]],
    *,
    right_aligned: Collection[str] = (),
    wrapped: Collection[str] = (),
) -> None:
    """On a terminal, the columns headed `wrapped` may take several lines. No cell is read as markup."""
    columns = [
        Column(name, justify="right" if name in right_aligned else "left", no_wrap=name not in wrapped, overflow="fold")
        for name in headings
    ]
    table = Table(*columns, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    can_wrap = bool(wrapped) and stream.isatty()
    width = max(shutil.get_terminal_size().columns, _LEAST_WIDTH) if can_wrap else _UNLIMITED_WIDTH
    console = Console(file=stream, width=width)
    with console.capture() as captured:
        console.print(Text(title, style="bold"), table, sep="\n")
    stream.writelines(line.rstrip() + "\n" for line in captured.get().splitlines())
