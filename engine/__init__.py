"""The calculation: rule language, mechanics, and the job, passport and result models."""
