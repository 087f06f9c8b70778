"""What users see. No engineering logic is here."""
