"""The command line."""

from notchwork.cli.application import main

__all__ = ["main"]
