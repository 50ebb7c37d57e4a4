"""Results as CSV, JSON, TOML and Rich tables, and files written whole."""
