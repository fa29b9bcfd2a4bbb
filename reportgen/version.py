"""The version of the program. Raising it makes every earlier report stale."""

__version__ = "1.2.1"
