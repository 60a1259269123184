"""Making a study's counted runs again, and comparing them with the stored ones."""
