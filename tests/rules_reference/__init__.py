"""A scalar calculation of sections 5 to 8 of SP 513 that shares no code or data with the product.

Units are N, mm and MPa. Clause and formula numbers are those of SP 513.
"""
