from tests.harness import eventually


def test_a_cancellation_in_stripes_portal_shows_and_can_be_undone(stripe_buyer):
    buyer = stripe_buyer
    buyer.subscribe_and_pay()

    buyer.play("cancel_in_portal")

    buyer.until("active", cancel_at_period_end=True)
    buyer.change(cancel_at_period_end=False)
    eventually(lambda: not buyer.at_provider()[0]["cancel_at_period_end"])
    buyer.play("renew")
    buyer.until_invoices("paid", "paid")
    buyer.until("active", cancel_at_period_end=False)
