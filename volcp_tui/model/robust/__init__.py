"""The robust model: Student returns on a grid of volatility states, with a prior that has no units."""
