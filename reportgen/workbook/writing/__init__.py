"""The workbooks that the program writes: a `blank` one to fill in, and a `marked` copy that shows errors."""
