"""Where a version's settings are read, and what each place needs of them."""

from collections.abc import Iterator

from lifecycle.basics.errors import KeyPath
from lifecycle.terms.extras import Extra
from lifecycle.terms.offers import Fee, Term
from lifecycle.terms.pack import Version
from lifecycle.terms.procedures import DeclinedCard, DueDate, LateInterest, Revision
from lifecycle.terms.rule import FromSetting, walk

# The settings that the engine reads by name, with the type that it needs.
_READ_BY_NAME = {
    "campaigns": "flag",
    "subsidy": "flag",
    "auto_terminate": "flag",
    "postal_days": "days",
    "reminder_days": "days",
    "warning_days": "days",
    "renewal_notice_days": "days",
    "final_statement_days": "days",
}
_NEVER_PER_CONTRACT = ("campaigns", "subsidy", "postal_days")
# What a setting stands for in each shape. In any other it is a price or a coefficient of a bill.
_TYPE_NEEDED = (
    (DueDate, "days"),
    (DeclinedCard, "days"),
    (Revision, "days"),
    (Term, "months"),
    (Fee, "yen"),
    (Extra, "yen"),
    (LateInterest, "flag"),
)


def _references(version: Version) -> Iterator[tuple[KeyPath, str, str]]:
    """Each `{ setting = … }`: its key, the setting, and the type needed there."""
    nodes = dict(walk(version))
    for path, node in nodes.items():
        if isinstance(node, FromSetting):
            holder = nodes.get(path[:-1])
            needed = next((kind for shape, kind in _TYPE_NEEDED if isinstance(holder, shape)), "number")
            yield path, node.setting, needed


def setting_problems(version: Version) -> Iterator[tuple[KeyPath, str]]:
    by_name: list[tuple[KeyPath, str, str]] = [
        (("settings", name), name, needed) for name, needed in _READ_BY_NAME.items()
    ]
    announced = version.adjustment_notice.settings if version.adjustment_notice else ()
    by_name += [(("adjustment_notice", "settings", name), name, "number") for name in announced]
    for path, name, needed in (*by_name, *_references(version)):
        setting = version.settings.get(name)
        if setting is None:
            yield path, f"there is no [settings.{name}]"
        elif setting.type != needed:
            yield path, f'this needs a setting of type "{needed}", and {name} is of type "{setting.type}"'
        elif needed in ("days", "months", "flag") and setting.default is None:
            yield path, f"[settings.{name}] needs a `default`: only a price can wait for its value"
        elif setting.per_contract and (needed == "number" or name in _NEVER_PER_CONTRACT):
            yield path, f"[settings.{name}] cannot be `per_contract`: here it is read for the whole pack"


def idle_settings(version: Version) -> set[str]:
    """The common settings that no contract under this version can ever consult."""
    renews = any(plan.term for plan in version.plans.values()) or any(
        option.commitment for option in version.options.values()
    )
    matters = {
        "campaigns": bool(version.campaigns),
        "subsidy": any(tariff.fuel or tariff.charges for tariff in version.tariffs.values()),
        "auto_terminate": "non_payment" in version.termination,
        "warning_days": "non_payment" in version.termination,
        "renewal_notice_days": renews,
        "due_days": False,
    }
    referred_to = {name for _, name, _ in _references(version)}
    return {name for name, consulted in matters.items() if not consulted} - referred_to
