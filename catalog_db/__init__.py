"""The catalog of passports: SQL tables, the repository, and the passport files."""
