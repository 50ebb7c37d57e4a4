"""One date as a self-contained HTML page. It needs the `report` extra; `page.report_text` is the way in."""
