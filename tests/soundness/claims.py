"""A chain of relations under conditions, about any signals and filters, and how it is put to `symlin.check`."""

from dataclasses import dataclass
from functools import cached_property

from soundness.trees import SIGNS, Tree, latex, tree

COUNTS, INDICES = ("N", "M", "L"), ("n", "k", "m", "l")


@dataclass(frozen=True)
class Filter:
    """Any taps of a type. If `text` gives them by a formula, `tap` is h[n] from n = `first`, worked out apart."""

    name: str
    kind: str
    length: Tree
    text: str = ""
    tap: Tree | None = None
    first: Tree = tree(0)
    shortest: int = 1


@dataclass(frozen=True)
class Claim:
    """`signs` join the sides. The conditions stand beside the formula, or with `assumed` in its options."""

    sides: tuple
    signs: tuple = ("==",)
    conditions: tuple = ()
    filters: tuple = ()
    assumed: bool = False
    as_pair: bool = False
    family: str = ""

    @cached_property
    def parts(self):
        return [x for side in self.sides for x in side.walk()]

    @cached_property
    def letters(self):
        lengths = (each.length for each in self.filters)
        letters = set().union(*(x.free() for x in (*self.sides, *self.conditions, *lengths)))
        return sorted(letters.union(*(each.tap.free() - {"n"} for each in self.filters if each.tap)))

    @cached_property
    def signals(self):
        names = {x.name for x in self.parts if x.op in ("tap", "transform", "response", "dft")}
        return sorted(names - {None, *(each.name for each in self.filters)})

    @cached_property
    def latex(self):
        first, *rest = self.sides
        if self.as_pair and first.op == "operator":
            chain = f"{latex(first.args[0])} \\leftrightarrow {latex(rest[0])}"
        else:
            links = (f" {SIGNS[sign]} {latex(side)}" for sign, side in zip(self.signs, rest, strict=True))
            chain = latex(first) + "".join(links)
        return ", \\quad ".join([chain, *(() if self.assumed else map(latex, self.conditions))])

    @property
    def options(self):
        options = {"assume": list(map(latex, self.conditions))} if self.assumed and self.conditions else {}
        for each in self.filters:
            if each.text:
                options["taps"] = each.text
            elif each.name == "h":
                options |= {"type": each.kind, "length": latex(each.length)}
            else:
                options["filter"] = [f"{each.name}:{each.kind}:{latex(each.length).replace(' ', '')}"]
        return options
