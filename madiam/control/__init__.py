"""Optimal control with no model in it: declaration, transcription, solving, diagnosis and derivatives."""
