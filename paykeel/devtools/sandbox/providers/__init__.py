"""One wire layer for each simulated provider."""

from paykeel.sandbox.provider import Provider
from paykeel.sandbox.providers.appmax import Appmax
from paykeel.sandbox.providers.epx import Epx
from paykeel.sandbox.providers.mock import Mock
from paykeel.sandbox.providers.pagarme import Pagarme
from paykeel.sandbox.providers.razorpay import Razorpay
from paykeel.sandbox.providers.stripe import Stripe

PROVIDERS: tuple[type[Provider], ...] = (
    Mock,
    Stripe,
    Pagarme,
    Razorpay,
    Epx,
    Appmax,
)
