"""A study as text, as CSV and as a page. All three are made from study.json alone."""
