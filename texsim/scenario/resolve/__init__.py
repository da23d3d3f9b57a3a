"""From a scenario in the file's words to a `Site`, one file for each subject."""
