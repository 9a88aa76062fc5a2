"""Paying by Pix or boleto."""

from tests.harness import eventually, key_of, sql


def issue(shop, method, **terms):
    payment = shop.pay(
        currency="BRL", customer_id=shop.customer["id"], payment_method={"type": method, **terms}
    )
    return shop.until(payment, "requires_action")


def run_out(shop, payment):
    """Brings the payment's deadline forward to now, and waits for it to fail."""

    def has_failed():
        for table, column in (("transactions", "payment_id"), ("payments", "id")):
            query = f"UPDATE {table} SET deadline_at = now() WHERE {column} = %s AND deadline_at > now()"
            sql(shop.stack, query, key_of(payment["id"]))
        return shop.read(payment)["status"] == "failed"

    eventually(has_failed)
    return shop.read(payment)
