"""Marking what a person has computed: one tableau, or a printed run."""
