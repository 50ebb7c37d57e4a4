"""How any figure is worded, for the app, the tables and the report alike."""
