"""Finds numbers: given an `Nlp` and values for it, an optimum or a simulation."""
