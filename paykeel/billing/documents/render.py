"""Lays a document out with Typst."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from paykeel.billing.documents.content import Document, content_of

if TYPE_CHECKING:
    import typst

# One thread, so that PDFs take at most one core from a process, and none of the threads that others need.
_THREAD = ThreadPoolExecutor(1, thread_name_prefix="pdf")


@dataclass(frozen=True, repr=False)
class Rendered:
    content: bytes
    # False if no font has some of the document's characters. They are printed as empty boxes.
    has_all_glyphs: bool


async def render(document: Document, logo: bytes | None, font_folders: tuple[Path, ...]) -> Rendered:
    """Renders a PDF off the event loop. The same document, logo and fonts give the same bytes."""
    return await asyncio.get_running_loop().run_in_executor(_THREAD, _render, document, logo, font_folders)


def _render(document: Document, logo: bytes | None, font_folders: tuple[Path, ...]) -> Rendered:
    import typst

    # Inputs are text, so the logo goes in as a JSON list of its bytes.
    inputs = {"invoice": json.dumps(content_of(document))} | ({"logo": str(list(logo))} if logo else {})
    compiler = _compiler(font_folders)
    try:
        return Rendered(cast(bytes, compiler.compile(sys_inputs=inputs, pdf_standards="a-2b")), True)
    except typst.TypstError:
        # PDF/A, the archival format, forbids a missing glyph. Any other error is raised again here.
        return Rendered(cast(bytes, compiler.compile(sys_inputs=inputs)), False)


@cache
def _compiler(font_folders: tuple[Path, ...]) -> "typst.Compiler":
    """Made once, since finding the fonts takes longer than a document does."""
    import typst

    template = Path(__file__).with_name("document.typ")
    return typst.Compiler(template, font_paths=list(font_folders), ignore_system_fonts=True)
