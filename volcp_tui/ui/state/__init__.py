"""What the user is looking at and has chosen, as plain data. There are no widgets and no threads here."""
