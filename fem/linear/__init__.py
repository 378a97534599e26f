"""Solvers for sparse linear equations. They know matrices, and no mesh or material."""
