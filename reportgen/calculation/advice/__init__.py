"""Changes that an engineer can make to the book's own cells. The effect of each is the model solved again."""
