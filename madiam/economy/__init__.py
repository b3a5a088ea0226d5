"""MADIAM: the investment problem of business under wage pressure, energy costs, damage and a carbon tax."""
