"""Pages for browsers. They are rendered on the server, and have no build step."""

from fastapi import APIRouter

from api.pages import checkout, console, rendering

router = APIRouter(include_in_schema=False)
router.include_router(rendering.router)
router.include_router(checkout.router)
router.include_router(console.router)
