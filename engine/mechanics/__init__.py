"""Statics and geometry that the rules call. No coefficient of any standard is here."""
