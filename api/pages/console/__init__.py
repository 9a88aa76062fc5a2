"""The operators' console, for what the Temporal UI cannot show."""

from fastapi import APIRouter

from api.pages.console import access, overview, queues, reconciliation, records, review

router = APIRouter()
for _module in (access, overview, records, review, queues, reconciliation):
    router.include_router(_module.router)
