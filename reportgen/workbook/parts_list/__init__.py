"""A «Перечень элементов» as it is pasted from a ПЭ3 or a BOM, and the handbook that gives its rates."""
