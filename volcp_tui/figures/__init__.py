"""Matplotlib figures of a ticker or a date, for notebooks and for the report.

Matplotlib is optional, so call `libraries.require_report_libraries` before importing any other module of this package.
"""
