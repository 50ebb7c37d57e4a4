"""Settings: their values, how they are parsed, and where they come from. Imports no numeric library."""
