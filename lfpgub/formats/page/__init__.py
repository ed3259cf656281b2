"""Reading a page of printed tableaux. Nothing here knows what the figures should be."""
