"""The book view: the portfolio's figures, its holdings, its charts and its stress test."""
