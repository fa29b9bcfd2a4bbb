"""A spares kit: its rows (`lines`), what a stock gives (`waiting`, `kit`), and how much to stock (`sizing`)."""
