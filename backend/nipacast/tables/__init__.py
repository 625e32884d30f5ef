"""Delimited text, read as people save it and written so that spreadsheets keep text as text."""
