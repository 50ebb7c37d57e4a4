"""A table and its layout, or a DataFrame, to raw rows of dated values."""
