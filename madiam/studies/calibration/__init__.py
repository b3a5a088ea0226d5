"""Fitting parameters to figures and series, and writing them as a config."""
