"""What a run tells the shell."""

SUCCESS = 0
FAILURE = 1
BAD_INPUT = 2
SOMETHING_CHANGED = 3
