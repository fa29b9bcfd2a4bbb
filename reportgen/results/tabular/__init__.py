"""The results JSON as tables: DataFrames for Python, and a workbook for people."""
