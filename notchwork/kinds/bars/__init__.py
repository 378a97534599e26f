"""Notched round bars."""
