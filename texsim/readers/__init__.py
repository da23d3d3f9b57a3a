"""Text and spreadsheets, however they were saved."""
