"""The overview: a headline, tickers, clusters, and a chart of the selected ticker."""
