from paykeel.customers.tables import Customer
from paykeel.domain.parties import BillTo, Parties, Seller, TaxId, kind_of_document
from paykeel.merchants.tables import Merchant


def parties_of(merchant: Merchant, customer: Customer) -> Parties:
    """The merchant's and the customer's details as they are now, for a document to keep."""
    tax_ids = [TaxId.model_validate(each) for each in customer.tax_ids]
    if customer.document and all(each.value != customer.document for each in tax_ids):
        tax_ids.append(TaxId(type=kind_of_document(customer.document), value=customer.document))
    legal_name = merchant.seller.get("legal_name") or merchant.name
    name = customer.legal_name or customer.name
    return Parties(
        seller=Seller.model_validate(merchant.seller | {"legal_name": legal_name}),
        buyer=BillTo(
            name=name,
            # A document outlives an erasure, so it holds this only for a buyer who has no name.
            email=None if name else customer.email,
            address=customer.address,
            tax_ids=tax_ids,
        ),
        locale=customer.locale or merchant.locale,
        time_zone=merchant.time_zone,
        tax_status=customer.tax_exempt,
    )
