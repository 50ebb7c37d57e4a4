"""Files that list tickers and no prices: holdings, watchlists and labels."""
