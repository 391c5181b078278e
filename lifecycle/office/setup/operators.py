"""Who may use `lifecycle serve`. The deployment names them, and never holds a token itself."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.fields import Model

Role = Literal["read", "write"]
OperatorName = Annotated[str, Field(pattern=r"^[\w.@-]+( [\w.@-]+)*$", max_length=64)]


class OperatorSettings(Model):
    """The token is in the environment variable `token_env`, or is known by its hash."""

    role: Role
    token_env: str | None = Field(default=None, pattern=r"^[A-Za-z_][A-Za-z0-9_]*$")
    token_sha256: str | None = Field(default=None, pattern=r"^[0-9a-fA-F]{64}$")

    @model_validator(mode="after")
    def _has_one_token(self) -> Self:
        if (self.token_env is None) == (self.token_sha256 is None):
            raise ValueError("give either token_env or token_sha256")
        return self
