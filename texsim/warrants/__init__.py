"""The MUTCD's warrants for a signal and for an all-way stop, tested on a day's count."""
