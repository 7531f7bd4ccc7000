"""Find the mistakes of a grammar without running it. ``run.check_grammar`` does it all."""
