"""Files to clean series and data notes. The only code that knows a file format."""
