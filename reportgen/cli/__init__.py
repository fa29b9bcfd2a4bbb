"""The command line: its grammar, its commands, and what they print."""

from .commands import main, run

__all__ = ["main", "run"]
