"""The transfer function of a difference equation, as syntax: x[n-k] and y[n-k] each become a power of z."""

from symlin.latex.syntax.trees import Tree, Unreadable

_ZERO, _TIMES = Tree("number", 0, 0, "0"), Tree("operator", 0, 0, "·")


def _sum(*terms: tuple[str, tuple[Tree, ...]]) -> Tree:
    return Tree("sum", 0, 0, parts=tuple(Tree("term", 0, 0, sign, row) for sign, row in terms))


def _bracketed(tree: Tree) -> Tree:
    return Tree("group", 0, 0, "(", (tree,))


def transform_named(name: str) -> Tree:
    return _sum(("", (Tree("name", 0, 0, name), _bracketed(_sum(("", (Tree("name", 0, 0, "z"),)))))))


def times(left: Tree, right: Tree) -> Tree:
    return _sum(("", (_bracketed(left), _TIMES, _bracketed(right))))


def transfer_function(left: Tree, right: Tree, time: str) -> Tree:
    """For an equation that is known to be linear in x and y, and not to vary with time."""
    if any(tree.text in ("*", "⊛") for tree in right.walk()):
        raise Unreadable("symlin reads no * in a difference equation", right.start, right.end)
    top, bottom = (
        _sum(("", (_bracketed(_powers(one, kept, time)),)), ("-", (_bracketed(_powers(other, kept, time)),)))
        for one, other, kept in ((right, left, "x"), (left, right, "y"))
    )
    return _sum(("", (Tree("fraction", right.start, right.end, parts=(top, bottom)),)))


def _powers(tree: Tree, kept: str, time: str) -> Tree:
    """At time 0, with z^m for each sample m of the signal that is kept, and 0 for the other."""
    if tree.kind == "name" and tree.key == time:
        return Tree("number", 0, 0, "0", sup=tree.sup)
    if not tree.parts:
        return tree
    parts: list[Tree] = []
    for part in (_powers(each, kept, time) for each in tree.parts):
        if parts and part.kind == "group" and parts[-1].kind == "name" and parts[-1].key in ("x", "y"):
            power = Tree("name", 0, 0, "z", sup=part.parts[0])
            sample = _bracketed(_sum(("", (power if parts.pop().key == kept else _ZERO,))))
            parts += [_TIMES, sample] if parts and parts[-1].kind == "name" else [sample]
        else:
            parts.append(part)
    return Tree(tree.kind, tree.start, tree.end, tree.text, tuple(parts), tree.sub, tree.sup)
