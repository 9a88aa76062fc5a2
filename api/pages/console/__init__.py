"""The operators' console, for what the Temporal UI cannot show."""

from api.pages.console import access, overview, queues, reconciliation, records, review

ROUTERS = [module.router for module in (access, overview, records, review, queues, reconciliation)]
