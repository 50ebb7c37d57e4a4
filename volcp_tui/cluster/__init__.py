"""Posteriors to distances, a tree and groups."""
