"""The host's own record of a customer, and a stand-in for its sign-in."""

from hashlib import sha256

from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column


class Base(DeclarativeBase):
    pass


class Member(Base):
    """Whoever holds the token that was given at sign-up is the member. A real host has passwords here."""

    __tablename__ = "members"
    id: Mapped[int] = mapped_column(primary_key=True)
    token_hash: Mapped[str] = mapped_column(unique=True)

    @property
    def customer_id(self) -> str:
        return f"M-{self.id}"


def hash_of(token: str) -> str:
    return sha256(token.encode()).hexdigest()
