"""Rich tables for people to read."""

import shutil
from collections.abc import Iterable
from typing import TextIO

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text


def write_table(stream: TextIO, title: str, headings: list[str], rows: Iterable[Iterable[object]]) -> None:
    """A heading that starts with > is aligned right, and one that starts with ~ may wrap. No cell is markup."""
    columns = [
        Column(
            name.lstrip(">~"), justify="right" if name[0] == ">" else "left", no_wrap=name[0] != "~", overflow="fold"
        )
        for name in headings
    ]
    table = Table(*columns, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    can_wrap = stream.isatty() and any(name[0] == "~" for name in headings)
    console = Console(file=stream, width=max(shutil.get_terminal_size().columns, 70) if can_wrap else 1_000_000)
    with console.capture() as captured:
        console.print(Text(title, style="bold"), table, sep="\n")
    stream.writelines(line.rstrip() + "\n" for line in captured.get().splitlines())
