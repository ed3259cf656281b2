"""Counting operations, for chapter 8. Copies of that chapter import it from here."""
