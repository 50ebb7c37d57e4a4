"""One ticker: prior, filter, posterior and estimates. Arrays in, arrays out."""
