"""Compiles a declaration into a nonlinear program (NLP). Nothing here holds the values of a run."""
