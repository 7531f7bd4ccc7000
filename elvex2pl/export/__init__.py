"""Write a grammar as a Prolog file that runs without Python."""
