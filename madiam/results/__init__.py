"""The last step of a run: its `Result`, and the folder that keeps it."""
