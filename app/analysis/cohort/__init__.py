"""Many patients: who they are, running them, and their statistics."""
