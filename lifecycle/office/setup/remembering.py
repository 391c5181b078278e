"""Which deployment a process works by, given what it was opened with and what the book remembers."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lifecycle.basics.errors import InputError
from lifecycle.basics.fields import Model
from lifecycle.basics.messages import Message
from lifecycle.office.setup.deployment import FILE_NAME, Deployment, is_sample

# What decides a bill or a letter. The mail server and the operators are left out, so that a copy of the
# book which is opened for a look sends no email.
_REMEMBERED = ("issuer", "issuers", "packs", "safeguards", "originator")
_OWN_FOLDERS = ("rules", "notices", "templates")


class Memory(Model):
    """`own` names those of its folders that held files, and the packs that it kept elsewhere."""

    deployment: Deployment
    own: tuple[str, ...] = ()


class Choice(NamedTuple):
    """With a `fault`, the book may be read and not written. `to_remember` is a `Memory` as JSON."""

    deployment: Deployment
    to_remember: str | None = None
    fault: Message | None = None


def choose(given: Deployment, remembered: str | None, book_file: Path | None) -> Choice:
    memory = Memory.model_validate_json(remembered) if remembered else None
    if given.folder:
        if memory and memory.deployment.safeguards.own_issuer and not _is_the_same(given, memory):
            was = memory.deployment
            fault = Message("other_deployment", folder=given.folder, issuer=was.issuer.name, was=was.folder)
            return Choice(given, fault=fault)
        return Choice(given, as_memory(given))

    found = next(_deployments_at_hand(memory, book_file), None)
    base = _remembered_part(found) if found else memory.deployment if memory else Deployment()
    deployment = base.model_copy(update={name: getattr(given, name) for name in given.model_fields_set})
    deployment = deployment.model_copy(update={"folder": base.folder})
    if memory and not found and not given.packs and (lost := _lacking(deployment, memory)):
        fault = Message("deployment_missing", folder=base.folder or ".", lost=", ".join(lost))
        return Choice(deployment, fault=fault)
    return Choice(deployment, None if deployment == Deployment() else as_memory(deployment))


def as_memory(deployment: Deployment) -> str:
    return Memory(deployment=_remembered_part(deployment), own=_own(deployment)).model_dump_json()


def _remembered_part(deployment: Deployment) -> Deployment:
    values = {name: getattr(deployment, name) for name in _REMEMBERED}
    return Deployment(folder=deployment.folder and deployment.folder.resolve(), **values)


def _deployments_at_hand(memory: Memory | None, book_file: Path | None) -> Iterator[Deployment]:
    """First the folder that a SQLite file is in, since the two are moved and restored together."""
    beside = book_file.parent if book_file and (memory or book_file.name == "lifecycle.db") else None
    for folder in filter(None, (beside, memory.deployment.folder if memory else None)):
        with suppress(InputError, OSError):
            if (folder / FILE_NAME).is_file():
                found = Deployment.load(folder)
                if memory is None or _is_the_same(found, memory):
                    yield found


def _is_the_same(deployment: Deployment, memory: Memory) -> bool:
    """In its own folder anything may change. In another it must have the same issuer and its own files."""
    was = memory.deployment
    if deployment.folder and deployment.folder.resolve() == was.folder:
        return True
    has_its_issuer = (
        is_sample(was.issuer) or deployment.issuer.invoice_registration == was.issuer.invoice_registration
    )
    return has_its_issuer and not _lacking(deployment, memory)


def _lacking(deployment: Deployment, memory: Memory) -> list[str]:
    return sorted({*memory.own} - {*_own(deployment)})


def _own(deployment: Deployment) -> tuple[str, ...]:
    folders = {name: deployment.own(name) for name in _OWN_FOLDERS}
    folders |= {f"packs.{name}": (deployment.folder or Path()) / at for name, at in deployment.packs.items()}
    return tuple(name for name, folder in folders.items() if folder and _has_files(folder))


def _has_files(folder: Path) -> bool:
    return any(file.is_file() and not file.name.startswith(".") for file in folder.rglob("*"))
