"""Shaft lines and clutches."""
