"""The robust model: Student returns on a grid of volatility levels, with a prior that has no units."""
