"""Screens that open over the explorer."""
