-- A reference that was unknown when its case opened, and that no provider has confirmed, was typed in the verdict.
UPDATE transactions t SET reference_unverified = true FROM review_cases c
    WHERE c.transaction_id = t.id AND c.kind = 'unknown_outcome' AND c.evidence ->> 'provider_reference' IS NULL
    AND t.settled_by = 'operator' AND t.status = 'completed' AND t.provider_reference IS NOT NULL;
