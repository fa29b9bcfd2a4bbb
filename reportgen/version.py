"""The program's version, printed in every report."""

__version__ = "1.0.0"
