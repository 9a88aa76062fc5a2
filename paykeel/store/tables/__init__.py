"""The rows. Their constraints, indexes and triggers are in the migrations."""
