"""A book's risk as JSON, CSV, a table or Markdown."""

from typing import Any, TextIO

import numpy as np

from volcp_tui.export.formats import Format
from volcp_tui.export.records import records, write_csv, write_json
from volcp_tui.export.tables import encodable, markdown_text, model_remark, write_markdown_table, write_table
from volcp_tui.replay.book.risk import BookRisk
from volcp_tui.replay.book.tables import book_columns, exposure_columns, gap_columns, holding_columns, listed_holdings
from volcp_tui.replay.book.wording import FIGURE_HEADINGS, all_assumptions, figure_lines, holding_table, size_text
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso
from volcp_tui.support.signatures import RISK_TITLE_START
from volcp_tui.support.text import counted


def book_record(risk: BookRisk) -> dict[str, Any]:
    (figures,) = records(book_columns(risk))
    lists = {"episodes": records(exposure_columns(risk)), "gaps": records(gap_columns(risk))}
    return {**figures, **lists, "remarks": all_assumptions(risk)}


def write_risk(stream: TextIO, risk: BookRisk, settings: Settings, style: Format) -> None:
    if style == Format.JSON:
        holdings = records(holding_columns(risk, listed_holdings(risk)))
        content = {"date": iso(risk.today), "settings": analysis_values(settings), "book": book_record(risk)}
        write_json(stream, {**content, "holdings": holdings})
    elif style == Format.CSV:
        count = len(risk.order)
        book = {f"book_{name}": np.repeat(values, count) for name, values in book_columns(risk).items()}
        book["remarks"] = np.array([" ".join(all_assumptions(risk)), *[None] * (count - 1)], object)
        write_csv(stream, {"date": np.full(count, risk.today, "M8[D]"), **holding_columns(risk, risk.order), **book})
    else:
        _write_for_people(stream, risk, settings, style)


def _write_for_people(stream: TextIO, risk: BookRisk, settings: Settings, style: Format) -> None:
    sizes = filter(None, [counted(len(risk.order), "holding"), size_text(risk)])
    title = f"{RISK_TITLE_START}{iso(risk.today)}: {', '.join(sizes)}{model_remark(settings)}"
    lines = figure_lines(risk)
    headings, rows = holding_table(risk, risk.order)
    closing = all_assumptions(risk)
    if style == Format.MARKDOWN:
        stream.write(f"# {title}\n\n")
        stream.writelines(f"- **{heading}:** {markdown_text(text)}\n" for heading, text in lines.items())
        stream.write("\n")
        write_markdown_table(stream, headings, rows, FIGURE_HEADINGS)
        stream.write(f"\n{markdown_text(' '.join(closing))}\n")
        return
    width = max(map(len, lines))
    stream.write(f"{title}\n")
    stream.writelines(f"{heading:<{width}}  {encodable(stream, text)}\n" for heading, text in lines.items())
    write_table(stream, "", headings, rows, right_aligned=FIGURE_HEADINGS)
    stream.writelines(f"{line}\n" for line in ["", *closing])
