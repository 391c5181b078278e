"""Why a letter cannot be put on paper."""

from lifecycle.basics.errors import LifecycleError

LACKS_A_CHARACTER = "it has a character that the font lacks"
MISSES_THE_WINDOW = "its name and address do not fit the envelope's window"


class UnprintableLetter(LifecycleError):
    """One letter of a batch cannot be printed. Print the batch again without it."""

    def __init__(self, letter_id: str, cause: str) -> None:
        super().__init__(f"letter {letter_id} cannot be printed: {cause}")
        self.letter_id = letter_id


class CannotBeSet(Exception):
    """Raised with one of the causes above, where the letter's id is not known."""
