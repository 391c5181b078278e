"""What keeps a letter in the outbox, whether it is to be sent or printed."""

from collections.abc import Sequence

from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.effects import TIMED_NOTICES, Task
from lifecycle.letters.transports import Letter
from lifecycle.office.book import Transaction
from lifecycle.office.setup.deployment import is_sample
from lifecycle.store import contracts, rewinding, tasks
from lifecycle.store.outbox import OutboxLetter


def require_own_issuer(transaction: Transaction, rows: Sequence[OutboxLetter]) -> None:
    deployment = transaction.deployment
    if transaction.is_sandbox or transaction.is_shadow or not deployment.safeguards.own_issuer:
        return
    if any(map(is_sample, (deployment.issuer, *deployment.issuers.values()))):
        for stored in contracts.by_id(transaction.connection, {row.contract for row in rows}):
            if is_sample(deployment.issuer_for(stored.pack)):
                raise ConflictError(Message("sample_issuer", pack=stored.pack))


def worked_past_today(transaction: Transaction, rows: Sequence[OutboxLetter]) -> set[str]:
    """The contracts whose letters may speak of days that have not come."""
    if transaction.last_active <= transaction.today:
        return set()
    among = {row.contract for row in rows}
    return set(rewinding.worked_past(transaction.connection, transaction.today, among=among))


def lacks_a_name(transaction: Transaction, letter: Letter) -> bool:
    return _needs_names(transaction) and not letter.customer.name.strip()


def is_addressed(transaction: Transaction, row: OutboxLetter, letter: Letter) -> bool:
    """If it is not, it has a task until it is. Printing uses the same one."""
    if not _needs_names(transaction):
        return True
    key = row.task_key
    if not lacks_a_name(transaction, letter):
        transaction.writer.close_task(row.contract, key)
        return True
    if key not in tasks.open_keys(transaction.connection, row.contract):
        text = f"お名前が登録されていないため、「{row.subject}」を送れません。"
        task = Task(key, transaction.today, "", text, "check_customer", row.kind in TIMED_NOTICES)
        transaction.writer.open_task(row.contract, task)
    return False


def _needs_names(transaction: Transaction) -> bool:
    return transaction.deployment.safeguards.recipient_name and not transaction.is_sandbox
