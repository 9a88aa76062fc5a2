"""Pages for browsers. They are rendered on the server, and have no build step."""

from fastapi import APIRouter

from api.pages import checkout, console, rendering

router = APIRouter(include_in_schema=False)
for _part in (rendering.router, checkout.router, *console.ROUTERS):
    router.include_router(_part)
