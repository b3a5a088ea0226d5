"""The explorer: a page on this machine that solves a model again whenever a control is moved."""
