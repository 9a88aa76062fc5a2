"""The HTTP layer. It records a request, starts or signals a workflow, and answers from the database."""
