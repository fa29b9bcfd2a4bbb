"""Workbooks on disk to reports on disk: batch, watch, history, archive and verify.

Only a worker imports the calculation and WeasyPrint, so a folder that is up to date is checked at once.
"""
