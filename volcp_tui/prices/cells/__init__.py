"""One cell or one column to numbers, dates or the meaning of a heading."""
