"""Find, follow, unpack and decode files: from paths to tables."""
