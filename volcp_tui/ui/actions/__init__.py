"""From a key to what it does.

`dispatcher` finds the key's command through `keymap` and runs it. Each command is declared beside its handler, in the
module of its subject, and `table` gathers them. Handlers act on the `controller`.
"""
