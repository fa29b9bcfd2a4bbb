"""Results to HTML and PDF. The words are in templates/; these modules number, measure and draw."""
