"""One cell or column of text to numbers, dates or the meaning of a heading."""
