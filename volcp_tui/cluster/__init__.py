"""Posteriors to distances, a tree and clusters."""
