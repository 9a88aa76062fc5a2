"""The settings and secrets of one EPX terminal."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, Field, StringConstraints, model_validator

from paykeel.connectors import AccountConfig, BaseUrl, Credential, Environment, ProviderClient

# North's token host serves both environments, and EPX's other live hosts are unconfirmed.
HOSTS = {
    "*.epxuap.com": Environment.TEST,
    "secure.epx.com": Environment.PRODUCTION,
    "enrollment-api-sandbox.paymentshub.com": Environment.TEST,
    "enrollment-api.paymentshub.com": Environment.PRODUCTION,
}

KeyPart = Annotated[str, StringConstraints(strip_whitespace=True, pattern=r"^[0-9]{1,20}$")]


class EpxConfig(AccountConfig):
    """`base_url` is the URL of EPX's Server Post API. Times are in seconds."""

    cust_nbr: KeyPart
    merch_nbr: KeyPart
    dba_nbr: KeyPart
    terminal_nbr: KeyPart
    custom_pay_url: BaseUrl | None = None
    key_exchange_url: BaseUrl | None = None
    browser_post_url: BaseUrl | None = None
    # For disputes: North's reporting API, its OAuth token URL, and the merchant's id there.
    north_url: BaseUrl | None = None
    north_auth_url: BaseUrl | None = None
    north_merchant_id: KeyPart | None = None
    entry_class: Literal["WEB", "PPD", "CCD", "TEL"] = "WEB"
    # EPX allows two minutes, and the reversal itself must have time to arrive.
    reversal_window: float = Field(default=110, gt=0, le=115)
    # Until this much time has passed, a request that EPX cannot find may still be on its way.
    not_found_is_proof_after: float | None = Field(default=45, gt=0, le=115)
    # EPX's documents give both two and four hours as the lifetime of a form's key.
    form_lifetime: float = Field(default=6900, gt=0, le=7200)

    @model_validator(mode="after")
    def _has_all_of_north_or_none(self) -> Self:
        given = (self.north_url, self.north_auth_url, self.north_merchant_id)
        if any(given) and not all(given):
            raise ValueError("Give all of north_url, north_auth_url and north_merchant_id, or none")
        return self

    @property
    def four_part_key(self) -> dict[str, str]:
        return {
            "CUST_NBR": self.cust_nbr,
            "MERCH_NBR": self.merch_nbr,
            "DBA_NBR": self.dba_nbr,
            "TERMINAL_NBR": self.terminal_nbr,
        }

    @property
    def has_browser_post(self) -> bool:
        """Browser Post also needs Custom Pay, which is the only way to look up a form's result."""
        return bool(self.key_exchange_url and self.browser_post_url and self.custom_pay_url)


class EpxSecret(BaseModel):
    # A static secret, despite its name. Key Exchange needs it, and so do some Server Post profiles.
    mac: Credential | None = None
    custom_pay_key: Credential | None = None
    north_client_id: Credential | None = None
    north_client_secret: Credential | None = None


EpxClient = ProviderClient[EpxSecret]
