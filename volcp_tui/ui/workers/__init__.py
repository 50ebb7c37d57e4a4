"""The threads that do all slow work. They hand immutable results to the screen as messages."""
