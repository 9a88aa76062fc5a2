"""Events for merchants: the event log, its feed, webhook endpoints and the outbox."""
