"""Finding the anchors of a catalog that carry a job's loads."""
