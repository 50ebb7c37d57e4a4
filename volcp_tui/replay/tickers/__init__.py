"""Each ticker's figures: on one date, through time, and as columns."""
