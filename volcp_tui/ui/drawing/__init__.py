"""Pure functions from numbers to styled lines of text. Nothing here knows of widgets or of the app's state."""
