"""The Textual app.

A key goes from `app` through `screens` to `actions`, whose commands change `state` and set `workers` going. Then
`views` redraw their `widgets` with the functions of `drawing`.

The first paint and the help must not wait for NumPy or plotext, so the modules that they need import those only for
type checking or inside functions.
"""
