"""Draws a true claim from a topic, and spoils a little over half of them: in a side, a relation or a condition."""

from dataclasses import replace

from soundness.generator import SLIPS, slipped
from soundness.topics import conditions, filters, piecewise, series, signals
from soundness.trees import Tree, compare, delta, node, tree

TOPICS = {
    build.__name__: (build, weight)
    for module in (conditions, signals, filters, piecewise, series)
    for build, weight in module.WEIGHTS.items()
}
_OTHER_SIGNS = {
    "<": (">", "<="),
    "<=": ("<", ">="),
    ">": ("<", ">="),
    ">=": (">", "<="),
    "==": ("<", ">"),
    "!=": ("==",),
}


def true_claim(rng, name=None):
    name = name or rng.choices(list(TOPICS), [weight for _, weight in TOPICS.values()])[0]
    claim = TOPICS[name][0](rng)
    sides = tuple(map(tree, claim.sides))
    if claim.signs == ("==",) and sides[0].op != "operator" and sides[1].op != "symbol" and rng.random() < 0.3:
        sides = sides[::-1]
    return replace(claim, sides=sides, assumed=rng.random() < 0.4, as_pair=rng.random() < 0.6, family=name)


def _put(items, position, *new):
    return (*items[:position], *new, *items[position + 1 :])


def _twin(x, rng):
    """A neighbour of a condition, or of a ±."""
    args, nudge = x.args, rng.choice((1, -1))
    match x.op:
        case "compare" if x.name == "==" and args[0].op == "symbol" and args[0].name not in "nkmlNML":
            return compare(args[0], "==", rng.choice((-args[1], args[1] / 2, 2 * args[1])))
        case "compare":
            other = compare(args[0], rng.choice(_OTHER_SIGNS[x.name]), args[1])
            return rng.choice((other, other, compare(args[0], x.name, args[1] + nudge)))
        case "between":
            return node(
                "between", *rng.choice((_put(args, 0, args[0] - 1), _put(args, 2, args[2] + nudge))), name=x.name
            )
        case "listed":
            return node("listed", *args, args[-1] + 3)
        case "congruent":
            return node("congruent", *args[:2], (args[2].name + rng.choice((1, 2))) % args[1].name)
        case "parity":
            return replace(x, name=1 - x.name)
        case "plus_minus":
            return replace(x, name=-x.name)
        case "having":
            return replace(x, name=(x.name[0], rng.choice(("real", "causal", "even"))))
    return None


def _twins(x, rng):
    """Each tree that differs from x in one case or one ±."""
    inner = [replace(x, args=_put(x.args, i, new)) for i, arg in enumerate(x.args) for new in _twins(arg, rng)]
    return [*filter(None, [_twin(x, rng)]), *inner]


def spoiled(claim, rng):
    if claim.conditions and rng.random() < 0.55:
        i = rng.randrange(len(claim.conditions))
        new = [_twin(claim.conditions[i], rng)] if rng.random() < 0.75 else []
        return replace(claim, conditions=_put(claim.conditions, i, *new))
    i = rng.randrange(len(claim.signs))
    if claim.signs[i] != "==" and rng.random() < 0.4:
        return replace(claim, signs=_put(claim.signs, i, rng.choice(_OTHER_SIGNS[claim.signs[i]])))
    indices = sorted(set().union(*(side.free() for side in claim.sides)) & {*"nmNM"})
    if indices and rng.random() < 0.08:
        rare = delta(Tree("symbol", name=rng.choice(indices)) - rng.choice((0, 1, 2, 5, 7)))
        return replace(claim, sides=(*claim.sides[:-1], claim.sides[-1] + rare))
    while True:
        i, slip = rng.randrange(len(claim.sides)), rng.choice([*SLIPS, "index", "twin", "twin", "twin"])
        if found := _twins(claim.sides[i], rng) if slip == "twin" else slipped(claim.sides[i], slip, rng):
            return replace(claim, sides=_put(claim.sides, i, rng.choice(found)))


def any_claim(rng):
    claim = true_claim(rng)
    return spoiled(claim, rng) if rng.random() < 0.57 else claim
