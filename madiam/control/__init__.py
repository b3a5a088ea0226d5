"""Optimal control with no model in it. A declaration becomes a `Problem`, and that gives a `Solution`."""
