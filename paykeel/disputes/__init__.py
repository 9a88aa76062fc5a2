"""Disputes: hearing of them, following them, and answering them. The door books what they cost."""
