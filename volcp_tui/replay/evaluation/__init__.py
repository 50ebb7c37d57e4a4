"""Hindsight: how good the forecasts and calls were, and the prior that would have done best."""
