"""A spares kit: its rows (`lines`) and what a stock gives (`waiting`, `queue`, `kit`)."""
