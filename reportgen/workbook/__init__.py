"""From a file to checked, typed tables; and from the schema to a blank workbook."""
