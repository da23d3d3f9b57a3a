"""Turning-movement counts, in any layout whose headings say what it holds."""
