-- Pagar.me chargebacks that were closed as lost are read again, since they may have been won.
UPDATE disputes SET next_read_at = now(), due_at = now()
WHERE provider_status = 'chargedback' AND reported_status = 'lost' AND due_at IS NULL
  AND opened_at > now() - interval '180 days'
