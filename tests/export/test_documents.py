import io

import numpy as np
import pytest

from volcp_tui.export.documents import Bullet, Bullets, Document, Facts, Heading, Lines, Table, write_document
from volcp_tui.export.formats import Format

BLOCKS = [
    Facts("Risk of [b]", {"Vol": "9→12%", "Gaps": "A_B"}),
    Table("", ["Ticker", "Size"], [["[red]X|", 1], ["Y", 200]], right_aligned=["Size"]),
    Lines(["One *.", "Two."]),
    Heading("Day", level=2),
    Bullets([Bullet("1: ", "A*", ", all <Banks>")]),
]
TEXT = """Risk of [b]
Vol   9->12%
Gaps  A_B

Ticker   Size
[red]X|     1
Y         200

One *.
Two.

Day

1: A*, all <Banks>
"""
MARKDOWN = r"""# Risk of \[b\]

- **Vol:** 9→12%
- **Gaps:** A\_B

| Ticker | Size |
| --- | ---: |
| \[red\]X\| | 1 |
| Y | 200 |

One \*. Two.

## Day

- 1: **A\***, all \<Banks\>
"""


@pytest.mark.parametrize(
    ("name", "lines"), [("日本郵船", ["日本郵船     1"]), ("Two\nlines up", ["Two          1", "lines up"])]
)
def test_columns_line_up_beside_wide_letters_and_line_breaks(name, lines):
    stream = io.StringIO()
    table = Table("", ["Ticker", "Size"], [[name, 1], ["Y", 200]], right_aligned=["Size"])
    write_document(stream, Document(dict, lambda _: [table]), Format.TABLE)
    assert stream.getvalue().splitlines() == ["Ticker    Size", *lines, "Y          200"]


@pytest.mark.parametrize(
    ("style", "encoding", "expected"),
    [
        (Format.TABLE, "ascii", TEXT),
        (Format.MARKDOWN, "utf-8", MARKDOWN),
        (Format.CSV, "utf-8", "size\n1\n"),
        (Format.JSON, "utf-8", '{"schema": 1, "size": 1}\n'),
    ],
)
def test_each_format_has_its_writer_and_text_stays_text(style, encoding, expected):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="")
    write_document(stream, Document(lambda: {"size": 1}, lambda _: BLOCKS, lambda: {"size": np.array([1])}), style)
    stream.seek(0)
    assert stream.read() == expected
