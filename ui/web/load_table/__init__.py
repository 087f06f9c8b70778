"""A table of loads attached to the job."""
