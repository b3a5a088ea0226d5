"""Optimal control of climate-economy models."""
