"""The holdings as one book, and its risk on a date."""
