"""The views, a folder each.

A folder's `__init__` declares the view's name, key, footer, help and own commands, and is read before NumPy is loaded.
Its `view` module holds the widget, which is loaded with the prices. `registry` lists the views.
"""
