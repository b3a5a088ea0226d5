"""Examines a solution: the evidence for it, and its derivatives."""
