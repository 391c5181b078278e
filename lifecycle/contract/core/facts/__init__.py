"""What a back office can tell the engine. Each class is one `type` of event."""

# ruff: noqa: F403
from lifecycle.contract.core.facts.base import *
from lifecycle.contract.core.facts.changing import *
from lifecycle.contract.core.facts.ending import *
from lifecycle.contract.core.facts.joining import *
from lifecycle.contract.core.facts.money import *
from lifecycle.contract.core.facts.parsing import *
