"""The plan and section of a fastening, to scale, as SVG."""
