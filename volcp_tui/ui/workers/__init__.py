"""Background threads. They hand immutable results to the screen as messages."""
