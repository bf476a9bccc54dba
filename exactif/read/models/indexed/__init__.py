"""Indices, tables and definitions in a model. A model without them never loads this package."""
