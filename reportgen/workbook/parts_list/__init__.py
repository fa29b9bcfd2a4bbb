"""What the cells of a parts list mean: designators, parts not fitted, types in the handbook and factors."""
