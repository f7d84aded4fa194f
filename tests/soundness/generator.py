"""Draws a true case from a family, and spoils about half of them with one or two slips."""

from dataclasses import replace

from soundness.families import FAMILIES, Draw
from soundness.oracle import KINDS, allows
from soundness.trees import Case, M, N, Tree, cos, delta, floor, h, j, mod, node, pi, tree

_SWAPS = {"cos": "sin", "sin": "cos", "floor": "ceiling", "ceiling": "floor", "real": "imaginary", "imaginary": "real"}
_INDEXED = ("tap", "delta", "call", "sinc", "floor", "ceiling", "step", "binomial", "dft")


def true_case(rng, name=None):
    name = name or rng.choices(list(FAMILIES), [weight for _, _, weight in FAMILIES.values()])[0]
    build, kinds, _ = FAMILIES[name]
    kind = rng.choices(kinds, [1 if each.endswith("symmetric") else 3 for each in kinds])[0]
    fixed = rng.choice([length for length in range(4, 10) if allows(Case(None, None, kind), length)])
    size = rng.choice([N] * 6 + [M] * 3 + [fixed] * (name not in ("large_constants", "empty_ranges")))
    left, right, *changes = build(Draw(rng, kind, size))
    sides = rng.choice([(left, right), (right, left)])
    return replace(Case(*map(tree, sides), kind, size, family=name), **(changes[0] if changes else {}))


def _places(x, path=(), in_value=True):
    """Each subtree with its path, and whether it is a value rather than part of an index, a limit or an angle."""
    yield path, x, in_value
    for i, arg in enumerate(x.args):
        if arg.op not in ("otherwise", "infinity") and not any(part.op == "infinity" for part in arg.args[:1]):
            stays = x.op in ("add", "neg", "mul", "conj", "real", "imaginary", "modulus", "operator", "plus_minus") or (
                i == 0 and x.op in ("sum", "div", "integral", "slope", "at", "cases")
            )
            yield from _places(arg, (*path, i), in_value and stays)


def _changed(x, path, new):
    if not path:
        return new
    args = list(x.args)
    args[path[0]] = _changed(args[path[0]], path[1:], new)
    return Tree(x.op, tuple(args), x.name)


def _nudged(x, position, rng):
    finite = all(part.op != "infinity" for part in x.args[position].walk())
    return _changed(x, (position,), x.args[position] + rng.choice((1, -1, 1, -1, 2))) if finite else None


def _rare(case, rng):
    """A term that is zero at most lengths, or at the short ones."""
    if not isinstance(case.size, Tree) or case.taps:
        return h(rng.randint(0, 9))
    size, c = case.size, rng.choice((5, 9, 12, 14, 21, 33, 64))
    roots = (size - 1) * (size - 2) * (size - 3) * (size - 4)
    return h(0) * rng.choice([delta(size - c), floor(size / c), delta(mod(size, 4) - c % 4), roots, 1 + cos(pi * size)])


SLIPS = {
    "sign": lambda x, in_value, rng: -x if in_value else x.args[0] if x.op == "neg" else None,
    "limit": lambda x, _, rng: _nudged(x, rng.choice((1, 2)), rng) if x.op == "sum" else None,
    "index": lambda x, _, rng: _nudged(x, 0, rng) if x.op in _INDEXED else _nudged(x, 1, rng) if _is_wave(x) else None,
    "factor": lambda x, in_value, rng: rng.choice((2 * x, x / 2, j * x)) if in_value else None,
    "function": lambda x, _, rng: node(_SWAPS[x.op], *x.args) if x.op in _SWAPS else None,
    "dropped": lambda x, in_value, rng: x.args[0] if in_value and x.op in ("conj", "modulus", "real") else None,
    "length": lambda x, _, rng: x + rng.choice((1, -1)) if x in (N, M) else None,
}


def slipped(x, slip, rng):
    """Each tree that one slip of this kind makes of x."""
    changes = [(path, SLIPS[slip](part, in_value, rng)) for path, part, in_value in _places(x)]
    return [_changed(x, path, new) for path, new in changes if new is not None]


def _is_wave(x):
    return x.op == "pow" and x.args[1].op != "number" and x.args[0].op in ("symbol", "j")


def mutant(case, rng, slip=None):
    """The case with one slip of this kind, or else with a term added that is seldom nonzero."""
    slip = slip or rng.choice([*SLIPS, "limit", "index", "rare"])
    found = [
        (side, path, new)
        for side in ("left", "right")
        for path, x, in_value in _places(getattr(case, side))
        if slip in SLIPS and (new := SLIPS[slip](x, in_value, rng)) is not None
    ]
    if not found:
        return replace(case, right=case.right + _rare(case, rng), provable=False)
    side, path, new = rng.choice(found)
    return replace(case, **{side: _changed(getattr(case, side), path, new)}, provable=False)


def any_case(rng):
    case, fate = true_case(rng), rng.random()
    if fate < 0.43:
        return case
    if fate < 0.5 and not case.taps and isinstance(case.size, Tree):
        unphased = {"beta"}.isdisjoint(case.left.free() | case.right.free())
        with_amplitude = any(x.op == "amplitude" for side in case.trees for x in side.walk())
        kinds = [kind for kind in KINDS if kind != "general" or not with_amplitude] if unphased else [case.kind]
        return replace(case, kind=rng.choice(kinds), provable=False)
    return mutant(mutant(case, rng), rng) if fate > 0.95 else mutant(case, rng)
