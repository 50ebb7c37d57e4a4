"""The views, a module each, except that the overview has a folder.

`registry` declares each view's name, key, footer and own commands, and `help_texts` its terms. Both are read before
NumPy is loaded. `switcher` holds the widgets, which are loaded with the prices.
"""
