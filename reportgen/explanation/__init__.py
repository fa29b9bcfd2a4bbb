"""The worked steps of a calculation, and a plain view of it for each section of the report."""
