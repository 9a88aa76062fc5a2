"""`paykeel`, broken on purpose: a run that finds its attempt already claimed sends it anyway."""

from paykeel.cli.main import main
from paykeel.payments import attempts
from paykeel.payments.send import SendClaim, _claim, _frozen_request
from paykeel.runtime.clock import after

claim_once = _claim


async def claim_always(book, transaction, number):
    if number > transaction.last_attempt or transaction.sealed_request is None:
        return await claim_once(book, transaction, number)
    operation = await attempts.operation_of(book, transaction, number)
    request = _frozen_request(book, transaction, operation)
    return SendClaim(book.provider_of(transaction), operation, request, after(60))


if __name__ == "__main__":
    _claim = claim_always
    main()
