"""What every adapter shares: a history in one form, and the recording of calls and runs from it."""
