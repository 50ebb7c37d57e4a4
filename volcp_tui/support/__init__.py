"""What any layer may use, and none of it knows of prices: dates, text, progress, the log and the allocator."""
