"""A grammar's examples file: reading it, running it, and the folder that ``new`` starts."""
