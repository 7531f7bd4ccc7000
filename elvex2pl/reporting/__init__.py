"""What is said beside the texts: warnings, progress and suggestions."""
