"""The console's home page: what needs an operator, and each provider's traffic."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from fastapi import APIRouter, Response

from api.pages.console.context import HOME, ConsoleDep, ConsoleRoute
from paykeel.operations.backlog import read_backlog
from paykeel.operations.console.traffic import MAX_PAYMENTS, Traffic, read_traffic
from paykeel.runtime.clock import now

router = APIRouter(route_class=ConsoleRoute)

_EPOCH = datetime.fromtimestamp(0, UTC)


@dataclass(frozen=True)
class Span:
    title: str
    period: timedelta
    periods: int
    label_format: str

    def starts(self) -> list[datetime]:
        last = now() - (now() - _EPOCH) % self.period
        return [last - back * self.period for back in reversed(range(self.periods))]


_SPANS = {
    "hour": Span("Hour", timedelta(minutes=2), 30, "%H:%M"),
    "day": Span("24 hours", timedelta(hours=1), 24, "%H:%M"),
    "month": Span("30 days", timedelta(days=1), 30, "%d %b"),
}


@dataclass(frozen=True)
class Block:
    """One provider's part of a stacked column."""

    connector: str
    count: int
    # The sum of this part and all below it.
    top: int


@router.get(HOME)
async def show_overview(console: ConsoleDep) -> Response:
    span = _SPANS.get(console.parameter("span"), _SPANS["day"])
    starts = span.starts()
    async with console.transaction() as unit:
        backlog, traffic = await read_backlog(unit), await read_traffic(unit, starts[0], span.period)
    columns = [(start.strftime(span.label_format), _stack(traffic, start)) for start in starts]
    tallest = max(blocks[-1].top if blocks else 1 for _, blocks in columns)
    total = sum(each.count for each in traffic.values())
    return console.show(
        "overview",
        spans=_SPANS,
        span=span,
        backlog=backlog,
        traffic=traffic,
        columns=columns,
        # Even, so that the middle line is at a whole number.
        scale=tallest + tallest % 2,
        cut_at=total if total == MAX_PAYMENTS else None,
    )


def _stack(traffic: dict[str, Traffic], start: datetime) -> list[Block]:
    blocks: list[Block] = []
    for connector, each in traffic.items():
        if count := each.by_period[start]:
            blocks.append(Block(connector, count, count + (blocks[-1].top if blocks else 0)))
    return blocks
