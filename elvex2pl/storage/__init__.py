"""Finding, decoding and writing files, and the cache."""
