"""Whether an ICS-209 is owed, which one, why, and by when."""
