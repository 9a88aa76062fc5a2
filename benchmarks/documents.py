"""Times the PDFs of invoices over HTTP, and checks that rendering them does not hold up other requests."""

import base64
import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from io import BytesIO

from PIL import Image

from benchmarks.measuring import Figure, Outcome
from paykeel.devtools.embedded.shop import Shop, answer_of
from paykeel.devtools.embedded.stack import Layout, throwaway_stack

WARM_UP, SAMPLES, LONG_SAMPLES = 3, 50, 10
ONE_PAGE_LIMIT_MS, LONG_LIMIT_MS, OTHER_REQUEST_LIMIT_MS = 300, 3000, 100


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, closing(Shop(stack, "mock")) as shop:
        Image.effect_mandelbrot((600, 160), (-2, -1, 1, 1), 50).save(logo := BytesIO(), "PNG")
        changes = {"logo": base64.b64encode(logo.getvalue()).decode()}
        answer_of(shop.admin.patch(f"/admin/merchants/{shop.merchant_id}", json=changes))
        short = [_draft(shop, 3, number) for number in range(WARM_UP + SAMPLES)]
        long = [_draft(shop, 250, number) for number in range(LONG_SAMPLES)]
        one_page = [_seconds_to_get(shop, path) for path in short][WARM_UP:]
        other = f"/v1/customers/{shop.customer['id']}"
        alone = [_seconds_to_get(shop, other) for _ in range(SAMPLES)]
        with ThreadPoolExecutor(1) as reader:
            reading = reader.submit(lambda: [_seconds_to_get(shop, path) for path in long])
            beside = [_seconds_to_get(shop, other)]
            while not reading.done():
                beside.append(_seconds_to_get(shop, other))
    figures = [
        Figure.of("one_page", one_page, ONE_PAGE_LIMIT_MS),
        Figure.of("250_lines", reading.result(), LONG_LIMIT_MS),
        Figure.of("other_request_alone", alone, OTHER_REQUEST_LIMIT_MS),
        Figure.of("other_request_meanwhile", beside, OTHER_REQUEST_LIMIT_MS),
    ]
    return Outcome({"load_average": round(os.getloadavg()[0], 1)}, figures)


def _draft(shop: Shop, lines: int, number: int) -> str:
    """A draft's PDF is never stored, and each draft differs, so every request renders one anew."""
    items = [
        {"description": f"Work, day {number}, task {line}", "amount": 9000 + line} for line in range(lines)
    ]
    invoice = shop.post("/v1/invoices", customer_id=shop.customer["id"], currency="USD", lines=items)
    return f"/v1/invoices/{invoice['id']}/pdf"


def _seconds_to_get(shop: Shop, path: str) -> float:
    started = time.perf_counter()
    shop.api.get(path).raise_for_status()
    return time.perf_counter() - started
