"""Changing an edition: starting an amendment, comparing two editions, and what the change does to results."""
