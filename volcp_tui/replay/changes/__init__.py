"""What became known on each day: calls and their withdrawals, jumps, and feeds that stop or resume."""
