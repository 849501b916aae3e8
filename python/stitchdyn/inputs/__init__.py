"""What users write: quantities, case files and measured tables."""
