"""The HTTP edge. It records a request, tells a workflow, and answers from the database."""
