"""All work with files on disk: building a batch, watching a folder, history, archives, `verify` and `compare`.

Only a worker imports the calculation and WeasyPrint, so a folder that is up to date is checked at once.
"""
