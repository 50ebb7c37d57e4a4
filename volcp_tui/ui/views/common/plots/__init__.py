"""A ticker's plots. A new plot is a function in this folder and an entry in `table`."""
