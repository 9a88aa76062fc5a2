"""The text of e-mails to buyers, in the buyer's language and formats."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from babel.dates import format_date

from paykeel.domain.declines import explain
from paykeel.domain.money import for_buyer
from paykeel.domain.payments import FailureCode
from paykeel.domain.text import one_line

_PHRASES = {
    "en": {
        "greeting": "Hello {name},",
        "greeting_without_name": "Hello,",
        "test_subject": "[Test] {subject}",
        "test": "This is a test. No real money is involved.",
        "receipt_subject": "Your receipt from {merchant}",
        "receipt": "We received your payment of {amount} on {date}. Thank you.",
        "product": "For: {product}",
        "period": "Period: {start} to {end}",
        "reference": "Reference: {reference}",
        "invoice": "Invoice: {number} (attached)",
        "credit_note_subject": "Your credit note from {merchant}",
        "credit_note": "We have credited {amount} against the invoice {invoice}. The credit note {number} is"
        " attached.",
        "credit_off_invoice": "{amount} is taken off what you owe on that invoice.",
        "credit_refunded": "{amount} is being refunded to your payment method.",
        "credit_to_balance": "{amount} is added to your credit, which goes towards your next invoices.",
        "cancellation_subject": "Your subscription with {merchant} has ended",
        "cancellation": "Your subscription ended on {date}, and will not renew.",
        "cancellation_unpaid": "Your subscription ended on {date}, because we could not collect its payment.",
        "twice_subject": "You paid {merchant} twice",
        "twice": "We received {amount} for an order that was already paid. That money is owed back to you.",
        "twice_refunded": "We received {amount} for an order that was already paid, and have refunded it.",
        "failure_subject": "Your payment to {merchant} failed",
        "failure": "We could not collect {amount} for your subscription.",
        "invoice_failure": "We could not collect {amount} for the invoice {number}.",
        "still_owed": "The invoice is still unpaid. Please contact us to pay it.",
        "upgrade_failure": "We could not collect {amount} for your change of plan.",
        "plan_stands": "Your plan has not changed, and you owe nothing for this attempt.",
        "retry": "We will try again on {date}.",
        "last_chance": "Unless it is paid by {date}, your subscription will be canceled.",
        "canceled": "Your subscription has been canceled.",
        "no_retry": "We will not try again with this payment method.",
        "expiry_subject": "Your card at {merchant} is about to expire",
        "expiry": "Your card ending in {last_four} is valid until the end of {month}.",
        "expiry_without_digits": "Your card is valid until the end of {month}.",
        "replace": "Please give us a new one, so that your payments can go on.",
    },
    "pt": {
        "greeting": "Olá, {name},",
        "greeting_without_name": "Olá,",
        "test_subject": "[Teste] {subject}",
        "test": "Isto é um teste. Nenhum dinheiro real está envolvido.",
        "receipt_subject": "Seu recibo de {merchant}",
        "receipt": "Recebemos seu pagamento de {amount} em {date}. Agradecemos.",
        "product": "Referente a: {product}",
        "period": "Período: {start} a {end}",
        "reference": "Identificador: {reference}",
        "invoice": "Fatura: {number} (em anexo)",
        "credit_note_subject": "Sua nota de crédito de {merchant}",
        "credit_note": "Creditamos {amount} referente à fatura {invoice}. A nota de crédito {number} está em"
        " anexo.",
        "credit_off_invoice": "O valor de {amount} foi abatido do que você deve nessa fatura.",
        "credit_refunded": "O valor de {amount} está sendo estornado para a sua forma de pagamento.",
        "credit_to_balance": "O valor de {amount} fica como crédito para as suas próximas faturas.",
        "cancellation_subject": "Sua assinatura com {merchant} foi encerrada",
        "cancellation": "Sua assinatura foi encerrada em {date} e não será renovada.",
        "cancellation_unpaid": "Sua assinatura foi encerrada em {date}, pois não conseguimos cobrá-la.",
        "twice_subject": "Você pagou {merchant} duas vezes",
        "twice": "Recebemos {amount} por um pedido que já estava pago. Esse valor deve ser devolvido a você.",
        "twice_refunded": "Recebemos {amount} por um pedido que já estava pago, e já fizemos o estorno.",
        "failure_subject": "Seu pagamento para {merchant} não foi concluído",
        "failure": "Não conseguimos cobrar {amount} pela sua assinatura.",
        "invoice_failure": "Não conseguimos cobrar {amount} pela fatura {number}.",
        "still_owed": "A fatura continua em aberto. Entre em contato conosco para pagá-la.",
        "upgrade_failure": "Não conseguimos cobrar {amount} pela sua mudança de plano.",
        "plan_stands": "Seu plano continua o mesmo, e você não deve nada por esta tentativa.",
        "retry": "Tentaremos novamente em {date}.",
        "last_chance": "Se o pagamento não for feito até {date}, sua assinatura será cancelada.",
        "canceled": "Sua assinatura foi cancelada.",
        "no_retry": "Não tentaremos novamente com esta forma de pagamento.",
        "expiry_subject": "Seu cartão em {merchant} está para vencer",
        "expiry": "Seu cartão com final {last_four} é válido até o fim de {month}.",
        "expiry_without_digits": "Seu cartão é válido até o fim de {month}.",
        "replace": "Cadastre um novo cartão para que seus pagamentos continuem.",
    },
}


@dataclass(frozen=True, repr=False)
class Email:
    subject: str
    text: str


@dataclass(frozen=True, repr=False)
class EmailRenderer:
    merchant: str
    locale: str
    time_zone: str
    buyer_name: str | None
    livemode: bool

    def receipt(
        self,
        amount: int,
        currency: str,
        paid_at: datetime,
        payment_id: str,
        product: str | None,
        period: tuple[datetime, datetime] | None = None,
        invoice_number: str | None = None,
    ) -> Email:
        details = [self._phrase("product", product=product)] if product else []
        if period:
            details.append(self._phrase("period", start=self._day(period[0]), end=self._day(period[1])))
        if invoice_number:
            details.append(self._phrase("invoice", number=invoice_number))
        details.append(self._phrase("reference", reference=payment_id))
        thanks = self._phrase(
            "receipt", amount=for_buyer(amount, currency, self.locale), date=self._day(paid_at)
        )
        return self._email("receipt_subject", thanks, "\n".join(details))

    def paid_twice(self, amount: int, currency: str, payment_id: str, *, is_refunded: bool) -> Email:
        phrase = "twice_refunded" if is_refunded else "twice"
        notice = self._phrase(phrase, amount=for_buyer(amount, currency, self.locale))
        return self._email("twice_subject", notice, self._phrase("reference", reference=payment_id))

    def failed_renewal(
        self,
        amount: int,
        currency: str,
        code: FailureCode,
        *,
        is_hard: bool,
        retry_at: datetime | None,
        cancel_at: datetime | None,
        is_canceled: bool,
    ) -> Email:
        if is_canceled:
            next_step = self._phrase("canceled")
        elif retry_at:
            next_step = self._phrase("retry", date=self._day(retry_at))
        elif cancel_at:
            next_step = self._phrase("last_chance", date=self._day(cancel_at))
        else:
            next_step = self._phrase("no_retry")
        failure = self._phrase("failure", amount=for_buyer(amount, currency, self.locale))
        return self._failure(failure, code, is_hard, next_step)

    def failed_upgrade(self, amount: int, currency: str, code: FailureCode, *, is_hard: bool) -> Email:
        failure = self._phrase("upgrade_failure", amount=for_buyer(amount, currency, self.locale))
        return self._failure(failure, code, is_hard, self._phrase("plan_stands"))

    def failed_invoice(
        self, amount: int, currency: str, code: FailureCode, number: str, *, is_hard: bool
    ) -> Email:
        shown = for_buyer(amount, currency, self.locale)
        failure = self._phrase("invoice_failure", amount=shown, number=number)
        return self._failure(failure, code, is_hard, self._phrase("still_owed"))

    def cancellation(self, ended_at: datetime, product: str | None, *, is_unpaid: bool) -> Email:
        notice = self._phrase(
            "cancellation_unpaid" if is_unpaid else "cancellation", date=self._day(ended_at)
        )
        details = [self._phrase("product", product=product)] if product else []
        return self._email("cancellation_subject", notice, *details)

    def credit_note(
        self,
        number: str,
        invoice: str,
        total: int,
        currency: str,
        *,
        off_invoice: int,
        refunded: int,
        to_balance: int,
    ) -> Email:
        parts = {
            "credit_off_invoice": off_invoice,
            "credit_refunded": refunded,
            "credit_to_balance": to_balance,
        }
        settled = (
            self._phrase(phrase, amount=for_buyer(amount, currency, self.locale))
            for phrase, amount in parts.items()
            if amount
        )
        shown = for_buyer(total, currency, self.locale)
        notice = self._phrase("credit_note", amount=shown, invoice=invoice, number=number)
        return self._email("credit_note_subject", notice, *settled)

    def _failure(self, failure: str, code: FailureCode, is_hard: bool, next_step: str) -> Email:
        cause, _ = explain(code, is_hard=is_hard, language=self._language)
        return self._email("failure_subject", f"{failure} {cause}", next_step)

    def expiring_card(self, last_four: str | None, exp_month: int, exp_year: int) -> Email:
        phrase = "expiry" if last_four else "expiry_without_digits"
        expiry = self._phrase(phrase, last_four=last_four or "", month=f"{exp_month:02}/{exp_year}")
        return self._email("expiry_subject", expiry, self._phrase("replace"))

    @property
    def _language(self) -> str:
        return self.locale.partition("_")[0]

    def _phrase(self, phrase: str, **values: str) -> str:
        return _PHRASES[self._language][phrase].format_map(
            {name: one_line(text) for name, text in values.items()}
        )

    def _day(self, moment: datetime) -> str:
        return format_date(moment.astimezone(ZoneInfo(self.time_zone)).date(), "long", self.locale)

    def _email(self, subject: str, *paragraphs: str) -> Email:
        name = self.buyer_name
        greeting = self._phrase("greeting", name=name) if name else self._phrase("greeting_without_name")
        text = "\n\n".join((greeting, *paragraphs, one_line(self.merchant)))
        subject = self._phrase(subject, merchant=self.merchant)
        if not self.livemode:
            subject, text = self._phrase("test_subject", subject=subject), f"{self._phrase('test')}\n\n{text}"
        return Email(subject, text + "\n")
