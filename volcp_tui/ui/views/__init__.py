"""The six views and their panels."""
