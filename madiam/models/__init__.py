"""The models. Each has `equations`, a `model` that its config calls, and a `presentation`."""
