"""The front end: Elvex source text to syntax trees, and back."""
