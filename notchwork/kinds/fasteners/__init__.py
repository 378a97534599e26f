"""Bolts and threads."""
