"""Prices, filters and clusters tied to one calendar."""
