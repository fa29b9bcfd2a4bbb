"""A view for each section of the report: the facts, figures and worked lines that its template puts into words.

A view makes every decision about what the section shows, and holds no wording or markup. `views.views_of` builds them
all in the report's order, so the worked lines and their formula numbers are known without running a template.
"""
