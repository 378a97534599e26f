"""Sizing: a search on the closed forms, which a few FEM runs correct and confirm."""
