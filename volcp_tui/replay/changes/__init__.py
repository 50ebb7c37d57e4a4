"""What became known on each day: calls and their withdrawals, jumps, and prices that stop or resume."""
