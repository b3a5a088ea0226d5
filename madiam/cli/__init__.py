"""The `madiam` command: a Hydra application whose failures are short messages."""

from madiam.cli.command import main
from madiam.cli.sweep import Sweep

__all__ = ["Sweep", "main"]
