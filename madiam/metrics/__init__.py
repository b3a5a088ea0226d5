"""The equation registry, and the indicators that it gives for a run."""
