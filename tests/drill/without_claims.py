"""`paykeel`, broken on purpose: a run that finds its attempt already claimed sends it anyway."""

from paykeel.cli.main import main
from paykeel.runtime.clock import after
from paykeel.store import attempts, sending

claim_once = sending._claim


async def claim_always(book, transaction, number):
    if number > transaction.last_attempt or transaction.sealed_request is None:
        return await claim_once(book, transaction, number)
    operation = await attempts.operation_of(book, transaction, number)
    request = sending._frozen_request(book, transaction, operation)
    return sending.SendClaim(book.provider_of(transaction), operation, request, after(60))


if __name__ == "__main__":
    sending._claim = claim_always
    main()
