"""From a key to what it does.

`dispatcher` finds the key's command in `table` and runs it. Each command is declared beside its handler, in the
module of its subject. Handlers act on the `controller`.
"""
