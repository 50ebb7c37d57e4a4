"""The Textual app. What the first paint needs imports no numeric library."""
