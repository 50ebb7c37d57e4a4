"""One date's clusters, and how they carry over to the next."""
