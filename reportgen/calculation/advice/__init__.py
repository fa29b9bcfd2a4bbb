"""What limits the product's reliability, and what to change. The effect of each change is the model solved again."""
