"""Finding out, without running a template, whether it holds the items that its notice requires."""

from jinja2 import nodes

from lifecycle.letters.catalogue import Item

# What each variable of a loop or a `set` stands for: in `for line in invoice.lines`, "invoices.lines".
Aliases = dict[str, set[str]]


class Contents:
    """The values and the text that a template can print.

    A comment, the test of an `if` and a macro that is never called print nothing, so they do not count.
    """

    def __init__(self, tree: nodes.Template) -> None:
        self._values: set[str] = set()
        self._text = ""
        self._uncalled = {macro.name: macro for macro in tree.find_all(nodes.Macro)}
        self._read(tree.body, {})

    def lacks(self, item: Item) -> list[str]:
        """What the item needs and the template leaves out."""
        values = [f"{{{{ {path} }}}}" for path in item.shows if not self._shows(path)]
        return values + [f"「{phrase}」" for phrase in item.says if phrase not in self._text]

    def _shows(self, path: str) -> bool:
        return any(f"{value}.".startswith(f"{path}.") for value in self._values)

    def _read(self, body: list[nodes.Node], aliases: Aliases) -> None:
        for node in body:
            match node:
                case nodes.Output():
                    for part in node.nodes:
                        self._print(part, aliases)
                case nodes.If(test=nodes.Const(value=False)):
                    self._read([*node.elif_, *node.else_], aliases)
                case nodes.If():
                    self._read([*node.body, *node.elif_, *node.else_], aliases)
                case nodes.For():
                    names = [node.target, *node.target.find_all(nodes.Name)]
                    each = {n.name: _paths(node.iter, aliases) for n in names if isinstance(n, nodes.Name)}
                    self._read([*node.body, *node.else_], aliases | each)
                case nodes.Assign(target=nodes.Name(name=name)):
                    aliases[name] = _paths(node.node, aliases)
                case nodes.With() | nodes.FilterBlock() | nodes.Block() | nodes.CallBlock():
                    self._read(node.body, dict(aliases))

    def _print(self, part: nodes.Expr, aliases: Aliases) -> None:
        self._values |= _paths(part, aliases)
        for node in (part, *part.find_all(nodes.Expr)):
            match node:
                case nodes.TemplateData(data=text) | nodes.Const(value=str(text)):
                    self._text += f"{text}\n"
                case nodes.Call(node=nodes.Name(name=name)) if name in self._uncalled:
                    macro = self._uncalled.pop(name)
                    given = {
                        arg.name: _paths(value, aliases)
                        for arg, value in zip(macro.args, node.args, strict=False)
                    }
                    self._read(macro.body, aliases | given)
                    self._uncalled[name] = macro


def _paths(node: nodes.Node, aliases: Aliases) -> set[str]:
    """The values, as dotted names, that an expression's result is made from."""
    match node:
        case nodes.Name():
            return aliases.get(node.name, {node.name})
        case nodes.Getattr(attr=key) | nodes.Getitem(arg=nodes.Const(value=str(key))):
            return {f"{path}.{key}" for path in _paths(node.node, aliases)}
    return {path for child in node.iter_child_nodes(exclude=("test",)) for path in _paths(child, aliases)}
