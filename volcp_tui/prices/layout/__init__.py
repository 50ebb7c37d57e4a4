"""Where a table lies, which rows are its header, and which column is what."""
