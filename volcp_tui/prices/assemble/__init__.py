"""Raw rows to a dataset: cleaned, joined by ticker, checked for faults and labelled."""
