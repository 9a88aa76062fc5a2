"""A merchant's logo, for its invoices and credit notes."""

from io import BytesIO

from PIL import Image, ImageOps

from paykeel.domain.errors import InvalidInput

MAX_LOGO_BYTES = 512 * 1024
MAX_LOGO_SIDE = 4000
# About 250 dots an inch, at the size that a document prints it.
_STORED_SIZE = (600, 160)


def read_logo(content: bytes) -> bytes:
    """Converts an uploaded PNG or JPEG to a small PNG with no metadata. Call it off the event loop.

    The whole image is decoded here, so that a damaged file is refused now and cannot fail an invoice later.
    """
    if len(content) > MAX_LOGO_BYTES:
        raise _refusal("A logo can be 512 KiB at most.")
    too_large = _refusal(f"A logo can be {MAX_LOGO_SIDE} pixels wide and high at most.")
    try:
        with Image.open(BytesIO(content), formats=("PNG", "JPEG")) as upload:
            if max(upload.size) > MAX_LOGO_SIDE:
                raise too_large
            logo = ImageOps.exif_transpose(upload).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise _refusal("A logo must be a complete PNG or JPEG file.") from None
    logo.thumbnail(_STORED_SIZE)
    logo.info.clear()
    logo.save(stored := BytesIO(), "PNG")
    return stored.getvalue()


def _refusal(message: str) -> InvalidInput:
    return InvalidInput("invalid_logo", message, field="logo")
