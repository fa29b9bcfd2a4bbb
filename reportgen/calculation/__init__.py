"""The calculation: a checked book in, frozen results out. Nothing here reads a file or prints a word.

Each module declares its symbols, then its formulas, then applies them. docs/methods.md explains them.
"""
