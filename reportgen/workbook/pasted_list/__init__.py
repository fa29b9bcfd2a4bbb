"""Sorts the rows of a «Перечень элементов», as pasted from a ПЭ3 or a BOM, into its parts and all the rest."""
