"""The last step of a run: its `Result`, and the folder that keeps it."""

SUMMARY, CONFIG, OVERRIDES = "summary.json", ".hydra/config.yaml", ".hydra/overrides.yaml"
