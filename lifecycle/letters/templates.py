"""Reading a template together with the parts that it includes.

Parts are spliced in before compiling. One flat template renders faster, and can be checked as a whole.
"""

from collections.abc import Collection, Mapping
from functools import cached_property
from pathlib import Path, PurePosixPath
from traceback import walk_tb

from jinja2 import TemplateSyntaxError, nodes
from jinja2.visitor import NodeTransformer

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.toml import read_text
from lifecycle.letters.attributes import unknown_attributes
from lifecycle.letters.sandbox import Sandbox
from lifecycle.letters.shapes import Shape

Place = tuple[Path, int]
# A template may be older than these values, and have a variable of its own by such a name.
_NOT_RESERVED = frozenset({"premises", "paying", "original"})


def find_template(name: str, own_templates: Path | None) -> Path | None:
    """The deployment's own file of that name, or else the shipped one."""
    if PurePosixPath(name).is_absolute() or ".." in name or "\\" in name or ":" in name:
        return None
    folders = filter(None, (own_templates, shipped("templates")))
    return next((folder / name for folder in folders if (folder / name).is_file()), None)


class Wording:
    """One compiled template. `names` are the values that it asks for, all of them among those `known`."""

    def __init__(
        self, path: Path, *, sandbox: Sandbox, own_templates: Path | None, known: Collection[str]
    ) -> None:
        splicer = _Splicer(sandbox, own_templates)
        self.path, self._places = path, splicer.places
        try:
            self.tree = splicer.read(path)
            self._template = sandbox.from_string(self.tree)
        except TemplateSyntaxError as error:
            raise InputError(_problem(error.message or "", self._places[error.lineno - 1])) from None
        except (RecursionError, SyntaxError):
            raise InputError(Problem("nested too deeply", str(path))) from None
        self.files = {file for file, _ in self._places}
        self.names = self._values_used(known)

    @cached_property
    def fixed_subject(self) -> str | None:
        """The first line, if it is plain text."""
        match self.tree.body:
            case [nodes.Output(nodes=[nodes.TemplateData(data=str(text)), *_]), *_] if "\n" in text.lstrip():
                return text.lstrip().partition("\n")[0].strip()
        return None

    def _values_used(self, known: Collection[str]) -> set[str]:
        names = list(self.tree.find_all(nodes.Name))
        local = {"loop", "caller", *(macro.name for macro in self.tree.find_all(nodes.Macro))}
        local |= {name.name for name in names if name.ctx != "load"}
        for name in names:
            place = self._places[name.lineno - 1]
            if name.ctx != "load" and name.name in known and name.name not in _NOT_RESERVED:
                raise InputError(_problem(f"{name.name!r} is a notice's value: choose another name", place))
            if name.name not in local and name.name not in known:
                cause = f"no value is called {name.name!r}. There are: {', '.join(sorted(known))}"
                raise InputError(_problem(cause, place))
        return {name.name for name in names if name.name in known}

    def unknown_attributes(self, shapes: Mapping[str, Shape]) -> list[Problem]:
        found = unknown_attributes(self.tree, shapes)
        return [_problem(cause, self._places[line - 1]) for line, cause in found]

    def fill(self, values: dict[str, object]) -> str:
        try:
            return self._template.render(values)
        except Exception as error:  # a template's own expressions can raise anything
            frames = walk_tb(error.__traceback__)
            lines = [line for frame, line in frames if frame.f_code.co_filename == "<template>"]
            place = self._places[lines[-1] - 1] if lines else (self.path, 1)
            raise InputError(_problem(str(error), place)) from None


def _problem(cause: str, place: Place) -> Problem:
    return Problem(cause, str(place[0]), place[1])


class _Splicer(NodeTransformer):
    """Lines are numbered on through all the files. `places` leads back from such a number."""

    def __init__(self, sandbox: Sandbox, own_templates: Path | None) -> None:
        self.sandbox, self.own_templates = sandbox, own_templates
        self.places: list[Place] = []
        self.open: list[Path] = []

    def read(self, path: Path) -> nodes.Template:
        # Without a last line break, a part's last line would run into whatever follows it.
        source, offset = read_text(path).removesuffix("\n") + "\n", len(self.places)
        self.places += ((path, line) for line in range(1, source.count("\n") + 2))
        try:
            tree = self.sandbox.parse(source)
        except TemplateSyntaxError as error:
            raise InputError(_problem(error.message or "", (path, error.lineno))) from None
        for node in tree.find_all(nodes.Node):
            node.lineno = (node.lineno or 1) + offset
        self.open.append(path)
        self.visit(tree)
        self.open.pop()
        return tree

    def visit_Include(self, node: nodes.Include) -> list[nodes.Node]:
        if not (isinstance(node.template, nodes.Const) and isinstance(node.template.value, str)):
            raise TemplateSyntaxError("include takes one file name, in quotes", node.lineno)
        path = find_template(node.template.value, self.own_templates)
        if path is None:
            raise TemplateSyntaxError(f"there is no template {node.template.value!r}", node.lineno)
        if path in self.open:
            raise TemplateSyntaxError(f"{node.template.value!r} includes itself", node.lineno)
        return self.read(path).body

    def visit_Extends(self, node: nodes.Node) -> None:
        raise TemplateSyntaxError("templates share text by `include` alone", node.lineno)

    visit_Import = visit_FromImport = visit_Extends
