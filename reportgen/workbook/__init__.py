"""Reads a workbook into checked, typed tables, and writes blank workbooks from the same schema."""
