-- Pagar.me chargebacks that were closed as lost are read again, since they may have been won.
-- That waits a day: a worker of the previous release would read one as lost, and schedule no further reading.
UPDATE disputes SET next_read_at = now() + interval '1 day', due_at = now() + interval '1 day'
WHERE provider_status = 'chargedback' AND reported_status = 'lost' AND due_at IS NULL
  AND opened_at > now() - interval '180 days'
