"""Widgets on the Line API that every view shares."""
