-- A pre-note moves no money, so it stays on its payment method, and `transactions` keeps its constraints.
ALTER TABLE payment_methods ADD COLUMN pre_note_code text, ADD COLUMN pre_note_settled_at timestamptz;
