"""Daily prices from Yahoo Finance, kept in a folder. Nothing else in volcp uses the network."""
