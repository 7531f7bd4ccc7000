"""Declarations of what start symbols take. ``docs/declarations.md`` describes them."""
