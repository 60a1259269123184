"""Tables, pictures and pages, all derived from a study's store."""
