"""Lexicons kept as tables: pattern and morpho files, entries files, and their indexes."""

from elvex2pl.tables.prepare import Tables, prepare_tables
from elvex2pl.tables.sources import TableSources

__all__ = ["TableSources", "Tables", "prepare_tables"]
