"""A laid-out table, or a DataFrame, to raw series of dated values."""
