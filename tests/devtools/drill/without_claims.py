"""`paykeel`, broken on purpose: a run that finds its attempt already claimed sends it anyway."""

from paykeel.cli.main import main
from paykeel.payments import attempts, send
from paykeel.runtime.clock import after

claim_once = send._claim


async def claim_always(aggregate, transaction, number):
    if number > transaction.last_attempt or transaction.sealed_request is None:
        return await claim_once(aggregate, transaction, number)
    operation = await attempts.operation_of(aggregate, transaction, number)
    request = send._frozen_request(aggregate, transaction, operation)
    return send.SendClaim(aggregate.provider_of(transaction), operation, request, after(60))


if __name__ == "__main__":
    send._claim = claim_always
    main()
