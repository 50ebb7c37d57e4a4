"""The public classes, which docs/python.md describes."""
