"""Remember entities from one input to the next, after the token history of SAGE (1988)."""
