"""Thin liquid films, by the Reynolds equation."""
