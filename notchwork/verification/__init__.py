"""Runs the outside references on this installation."""
