"""Scripts for the project's developers; run each as ``python -m tools.NAME`` from the checkout."""
