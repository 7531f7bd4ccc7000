"""From a grammar's files to a program in Prolog, by way of the cache."""
