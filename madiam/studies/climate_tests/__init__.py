"""The standard tests of a climate module: stepper drives it, experiments measures it, and study reports."""
