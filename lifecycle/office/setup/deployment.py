"""A retailer's own set-up: who issues the letters, its settings, and its folders of rules and wording."""

from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from lifecycle.basics.errors import InputError, problems_in
from lifecycle.basics.fields import Model
from lifecycle.basics.toml import find_key, read_toml
from lifecycle.letters.issuer import SAMPLE_ISSUER, Issuer
from lifecycle.letters.smtp import SmtpSettings
from lifecycle.office.setup.operators import OperatorName, OperatorSettings
from lifecycle.office.setup.originator import Originator
from lifecycle.office.setup.safeguards import Safeguards
from lifecycle.terms import loading
from lifecycle.terms.pack import Pack

FILE_NAME = "lifecycle.toml"


class Deployment(Model):
    """What `lifecycle.toml` holds. `folder` may have `rules/`, `notices/` and `templates/` of its own."""

    folder: Path | None = None
    db: str | None = None
    issuer: Issuer = SAMPLE_ISSUER
    issuers: dict[str, Issuer] = Field(default_factory=dict)  # by pack, where one office runs several
    settings: dict[str, dict[str, Any]] = Field(default_factory=dict)  # by pack
    packs: dict[str, Path] = Field(default_factory=dict)  # packs kept somewhere else, by name
    safeguards: Safeguards = Safeguards()
    smtp: SmtpSettings | None = None
    originator: Originator | None = None
    operators: dict[OperatorName, OperatorSettings] = Field(default_factory=dict)

    @classmethod
    def load(cls, folder: Path | str) -> "Deployment":
        folder = Path(folder).resolve()
        file = folder / FILE_NAME
        table = read_toml(file)
        if isinstance(smtp := table.get("smtp"), dict) and isinstance(smtp.get("ca_file"), str):
            smtp["ca_file"] = folder / smtp["ca_file"]
        try:
            return cls.model_validate({**table, "folder": folder})
        except ValidationError as error:
            problems = problems_in(error, lambda key: (str(file), find_key(file, key)[1]), within=table)
            raise InputError(*problems) from None

    @classmethod
    def find(cls, folder: Path) -> "Deployment":
        """The deployment in that folder, or if there is none, the shipped packs and wording alone."""
        return cls.load(folder) if (folder / FILE_NAME).is_file() else cls()

    def own(self, name: str) -> Path | None:
        return self.folder / name if self.folder and (self.folder / name).is_dir() else None

    def pack_names(self) -> list[str]:
        return sorted({*loading.pack_names(self.own("rules")), *self.packs})

    def load_pack(self, name: str, *, drafts: bool = False) -> Pack:
        """By its name, or by the path of its folder."""
        elsewhere = (self.folder or Path()) / self.packs[name] if name in self.packs else None
        return loading.load_pack(elsewhere or name, own_rules=self.own("rules"), drafts=drafts)

    def issuer_for(self, pack: str) -> Issuer:
        return self.issuers.get(pack, self.issuer)


def is_sample(issuer: Issuer) -> bool:
    """The one that ships, or the example in a new lifecycle.toml taken as it stands."""
    return issuer.invoice_registration == SAMPLE_ISSUER.invoice_registration and issuer.name.startswith(
        SAMPLE_ISSUER.name.partition("（")[0]
    )
