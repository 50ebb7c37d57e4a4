"""Modal screens that are given plain values, and close with the user's answer."""
