"""The tickers on one calendar, filtered under one model, and what is true of them all."""
