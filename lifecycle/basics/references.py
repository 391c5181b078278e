"""An invoice's reference (お支払番号), which is unique in the book and fits in a transfer's payer name.

It is the contract's stem, the invoice's number and two check digits, as in C-1003-5-47. References are
printed on bills, so the way in which they are made must never change.
"""

import re
from base64 import b32encode
from collections.abc import Iterator
from hashlib import blake2b
from unicodedata import normalize

_BANKS_TAKE = re.compile("[A-Z0-9][A-Z0-9-]{0,15}")
_DASHES = re.compile("(?<=[A-Z0-9])[ー‐−―–—](?=[A-Z0-9])")
_NUMBER_DIGITS = 5


def stem_of(contract: str) -> str:
    """The id itself, unless it is long or has characters that a bank would change."""
    if _BANKS_TAKE.fullmatch(contract):
        return contract
    return b32encode(blake2b(contract.encode(), digest_size=10).digest()).decode()[:13]


def code_of(contract: str) -> str:
    """By which a contract is looked up, since payers leave hyphens out."""
    return stem_of(contract).replace("-", "")


def reference_of(contract: str, number: str) -> str:
    check = int.from_bytes(f"{contract} {number}".encode()) % 97  # any one wrong character changes it
    return f"{stem_of(contract)}-{number}-{check:02}"


def as_typed(text: str) -> str:
    """In capitals of half width, with whatever a bank made of a hyphen put back."""
    return _DASHES.sub("-", normalize("NFKC", text).upper())


def codes_in(text: str) -> list[str]:
    """Each run of letters and digits in what a payer wrote, and neighbouring runs joined, with no hyphens."""
    plain = as_typed(text).replace("-", "")
    found = []
    for phrase in re.findall("[A-Z0-9]+(?: +[A-Z0-9]+)*", plain):
        words = phrase.split()[:8]
        found += ["".join(words[first:end]) for end in range(len(words), 0, -1) for first in range(end)]
    return list(dict.fromkeys(found))


def readings(code: str) -> Iterator[tuple[str, str]]:
    """Each contract's code and invoice number that a reference with no hyphens could be made of."""
    body = code[:-2]
    for digits in range(1, min(_NUMBER_DIGITS + 1, len(body))):
        if re.fullmatch("[1-9][0-9]{2,}", code[-2 - digits :]):
            yield body[:-digits], body[-digits:]


def is_reference(code: str, contract: str, number: str) -> bool:
    return reference_of(contract, number).replace("-", "") == code
