"""Bank business days in Brazil and the United States."""

from datetime import datetime, time, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

import holidays

_ZONES = {"BR": ZoneInfo("America/Sao_Paulo"), "US": ZoneInfo("America/New_York")}
# Brazil's banks follow the exchange's calendar, which includes Carnival and Corpus Christi.
_HOLIDAYS = {"BR": holidays.financial_holidays("BVMF"), "US": holidays.country_holidays("US")}


def end_of_business_days(moment: datetime, count: int, country: Literal["BR", "US"]) -> datetime:
    """The end of the `count`th business day after `moment`, as midnight in the banks' time zone."""
    day = moment.astimezone(_ZONES[country]).date()
    while count > 0:
        day += timedelta(days=1)
        count -= day.weekday() < 5 and day not in _HOLIDAYS[country]
    return datetime.combine(day + timedelta(days=1), time(), _ZONES[country])
