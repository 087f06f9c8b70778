"""Passport files: every format is read into, and written from, the same grid of cells."""
