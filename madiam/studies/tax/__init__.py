"""The government sets a carbon tax, and the economy responds with its own optimum."""
