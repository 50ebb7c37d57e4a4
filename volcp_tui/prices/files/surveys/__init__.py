"""Where the filled cells of a workbook lie, found without making room for the blank ones.

A survey passes over what it cannot make out, since it is for calamine to say that a workbook is damaged.
"""
