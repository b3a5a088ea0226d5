"""The DICE models."""
