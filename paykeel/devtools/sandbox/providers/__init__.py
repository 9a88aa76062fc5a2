"""One simulator for each provider's HTTP API."""

from paykeel.devtools.sandbox.provider import Provider
from paykeel.devtools.sandbox.providers.appmax import Appmax
from paykeel.devtools.sandbox.providers.epx import Epx
from paykeel.devtools.sandbox.providers.mock import Mock
from paykeel.devtools.sandbox.providers.pagarme import Pagarme
from paykeel.devtools.sandbox.providers.razorpay import Razorpay
from paykeel.devtools.sandbox.providers.stripe import Stripe

PROVIDERS: tuple[type[Provider], ...] = (Mock, Stripe, Pagarme, Razorpay, Epx, Appmax)
