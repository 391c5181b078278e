"""Finding, without running a template, each attribute that it asks of a value which has no such thing."""

from collections.abc import Iterable, Mapping

from jinja2 import nodes
from jinja2.runtime import LoopContext

from lifecycle.letters.shapes import Keyed, Shape

Scope = dict[str, Shape]
_LOOP = dict.fromkeys(["depth0", *(name for name in dir(LoopContext) if name[0] != "_")])
_ONE_OF = ("first", "last", "random", "min", "max")
_SOME_OF = ("list", "sort", "reverse", "unique", "select", "reject", "selectattr", "rejectattr")
# Where these filters take an attribute's name, if it is not given as `attribute=`.
_ATTRIBUTE_AT = {"selectattr": 0, "rejectattr": 0, "groupby": 0, "sum": 0, "join": 1}


def unknown_attributes(tree: nodes.Template, shapes: Mapping[str, Shape]) -> list[tuple[int, str]]:
    """The line and cause of each, in every branch. Of a value whose shape is not known, nothing is said."""
    walk = _Walk(dict(shapes))
    walk.statements(tree.body, walk.top)
    return sorted(walk.found)


class _Walk:
    def __init__(self, top: Scope) -> None:
        self.top = top
        self.found: set[tuple[int, str]] = set()
        self._macros: dict[str, nodes.Macro] = {}
        self._calls: set[tuple[int, str]] = set()

    def statements(self, body: Iterable[nodes.Node], scope: Scope) -> None:
        for node in body:
            match node:
                case nodes.If():
                    self._branches(node, scope)
                case nodes.For():
                    inner = scope | {"loop": _LOOP}
                    _bind(node.target, _item(self.shape(node.iter, scope)), inner)
                    self.statements([*filter(None, [node.test]), *node.body], inner)
                    self.statements(node.else_, dict(scope))
                case nodes.Assign():
                    _bind(node.target, self.shape(node.node, scope), scope)
                case nodes.AssignBlock():
                    self.statements(node.body, dict(scope))
                    _bind(node.target, None, scope)
                case nodes.With():
                    inner = dict(scope)
                    for target, value in zip(node.targets, node.values, strict=True):
                        _bind(target, self.shape(value, scope), inner)
                    self.statements(node.body, inner)
                case nodes.Macro():
                    self._macros[node.name] = node
                    self.statements([*node.defaults, *node.body], scope | _unknown(node.args))
                case nodes.CallBlock():
                    self.shape(node.call, scope)
                    self.statements(node.body, scope | _unknown(node.args))
                case nodes.Expr():
                    self.shape(node, scope)
                case _:
                    self.statements(node.iter_child_nodes(), scope)

    def _branches(self, node: nodes.If, scope: Scope) -> None:
        """A variable that the branches set to different shapes is not known afterwards."""
        ends = []
        for branch in (*([each.test, *each.body] for each in (node, *node.elif_)), node.else_):
            ends.append(dict(scope))
            self.statements(branch, ends[-1])
        for name in set().union(*ends):
            scope[name] = _common([end[name] for end in ends if name in end])

    def shape(self, node: nodes.Node, scope: Scope) -> Shape:
        match node:
            case nodes.Name():
                return scope.get(node.name)
            case nodes.Getattr(attr=key) | nodes.Getitem(arg=nodes.Const(value=key)):
                return self._attribute(self.shape(node.node, scope), key, node.lineno)
            case nodes.Getitem():
                whole, _ = self.shape(node.node, scope), self.shape(node.arg, scope)
                if isinstance(node.arg, nodes.Slice):
                    return whole if isinstance(whole, list) else None
                return _item(whole) if isinstance(whole, list) else _value(whole)
            case nodes.Dict(items=pairs) if all(isinstance(pair.key, nodes.Const) for pair in pairs):
                return {pair.key.as_const(): self.shape(pair.value, scope) for pair in pairs}
            case nodes.CondExpr():
                self.shape(node.test, scope)
                return _common([self.shape(each, scope) for each in (node.expr1, node.expr2) if each])
            case nodes.Or():
                return _common([self.shape(node.left, scope), self.shape(node.right, scope)])
            case nodes.Filter(node=nodes.Node() as given):
                self.statements(node.iter_child_nodes(exclude=("node",)), scope)
                return self._filtered(node, self.shape(given, scope))
            case nodes.Call(node=nodes.Name(name=name)) if name in self._macros:
                self._call(self._macros[name], node, scope)
            case _:
                self.statements(node.iter_child_nodes(), scope)
        return None

    def _call(self, macro: nodes.Macro, call: nodes.Call, scope: Scope) -> None:
        shapes = [self.shape(each, scope) for each in call.args]
        given = {arg.name: shape for arg, shape in zip(macro.args, shapes, strict=False)}
        given |= {each.key: self.shape(each.value, scope) for each in call.kwargs}
        attempt = (id(macro), repr(given))
        if (
            attempt not in self._calls and len(attempt[1]) < 10_000 and len(self._calls) < 100
        ):  # it may recurse
            self._calls.add(attempt)
            self.statements(macro.body, self.top | _unknown(macro.args) | given)

    def _filtered(self, node: nodes.Filter, given: Shape) -> Shape:
        named = [
            each.value for each in node.kwargs if isinstance(each, nodes.Keyword) and each.key == "attribute"
        ]
        at = _ATTRIBUTE_AT.get(node.name, len(node.args))
        picked = None
        match named or node.args[at:]:
            case [nodes.Const(value=str(paths)), *_]:
                for path in paths.split(","):
                    picked = _item(given)
                    for key in path.split("."):
                        picked = self._attribute(picked, int(key) if key.isdecimal() else key, node.lineno)
        if node.name in _ONE_OF:
            return _item(given)
        if node.name in _SOME_OF:
            return [_item(given)]
        if node.name in ("items", "dictsort"):
            return [(str, _value(given))]
        return [picked] if node.name == "map" else None

    def _attribute(self, whole: Shape, key: object, line: int) -> Shape:
        match whole:
            case Keyed():
                return whole.each
            case dict() if key in whole:
                return whole[key]
            case dict():
                self.found.add((line, f"there is no {key!r} here. There are: {', '.join(map(str, whole))}"))
            case list() | tuple() if isinstance(key, int):
                return whole[0] if isinstance(whole, list) else dict(enumerate(whole)).get(key)
            case list() | tuple() if not hasattr(list, str(key)):
                self.found.add((line, f"a list has no {key!r}: walk it with `for`"))
            case type() if isinstance(key, str) and not hasattr(whole, key):
                self.found.add((line, f"there is no {key!r} in a value of type {whole.__name__}"))
        return None


def _bind(target: nodes.Node, shape: Shape, scope: Scope) -> None:
    match target:
        case nodes.Name():
            scope[target.name] = shape
        case nodes.Tuple():
            parts = dict(enumerate(shape)) if isinstance(shape, tuple) else {}
            for at, each in enumerate(target.items):
                _bind(each, parts.get(at), scope)


def _unknown(names: Iterable[nodes.Name]) -> Scope:
    return dict.fromkeys(each.name for each in names)


def _item(shape: Shape) -> Shape:
    return shape[0] if isinstance(shape, list) else None


def _value(shape: Shape) -> Shape:
    return shape.each if isinstance(shape, Keyed) else None


def _common(shapes: list[Shape]) -> Shape:
    return shapes[0] if all(each == shapes[0] for each in shapes) else None
