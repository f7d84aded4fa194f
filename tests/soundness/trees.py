"""Formulas as plain trees, and their LaTeX. Like the oracle and the generator, this does not import symlin."""

from dataclasses import dataclass, field
from functools import partial


@dataclass(frozen=True)
class Tree:
    op: str
    args: tuple = ()
    name: object = None

    def __add__(self, other):
        return self if other == 0 else node("add", self, other)

    def __radd__(self, other):
        return self if other == 0 else node("add", other, self)

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return other + -self

    def __neg__(self):
        return self.args[0] if self.op == "neg" else node("neg", self)

    def __mul__(self, other):
        return self if other == 1 else node("mul", self, other)

    def __rmul__(self, other):
        return self if other == 1 else -self if other == -1 else node("mul", other, self)

    def __truediv__(self, other):
        return self if other == 1 else node("div", self, other)

    def __rtruediv__(self, other):
        return node("div", other, self)

    def __pow__(self, other):
        return node("pow", self, other)

    def __rpow__(self, other):
        return node("pow", other, self)

    def walk(self):
        yield self
        for arg in self.args:
            yield from arg.walk()

    def free(self):
        """A binder's first argument is its body. A derivative's variable stays free."""
        if self.op == "symbol":
            return {self.name}
        inner = [arg.free() for arg in self.args]
        if self.op in ("sum", "integral", "at"):
            inner[0] = inner[0] - {self.name}
        if self.op == "operator":
            return inner[0] - {"n"} | OPERATORS[self.name][1]
        hidden = [self.name] if self.op == "slope" else ["N"] if self.op in ("dft", "circular") else []
        return set().union(*inner, hidden)


def tree(value):
    if isinstance(value, Tree):
        return value
    return Tree("number", name=value) if value >= 0 else -Tree("number", name=-value)


def node(op, *args, name=None):
    return Tree(op, tuple(map(tree, args)), name)


def _function(op):
    return lambda *args: node(op, *args)


INTEGERS, REALS = ("N", "M", "n", "k", "m", "l"), ("omega", "theta", "beta", "r")
N, M, n, k, m, ell, omega, theta, beta, r, z = (Tree("symbol", name=name) for name in (*INTEGERS, *REALS, "z"))
j, pi, infinity, otherwise = map(Tree, ("j", "pi", "infinity", "otherwise"))
exp, cos, sin, sinc, conj, modulus, real, imaginary, floor, ceiling, mod, delta, cases = map(
    _function,
    "exp cos sin sinc conj modulus real imaginary floor ceiling mod delta cases".split(),  # noqa: SIM905
)
L, a, b, cutoff = (Tree("symbol", name=name) for name in ("L", "a", "b", "omega_c"))
h, H, F, A = map(_function, ("tap", "transform", "response", "amplitude"))
step, binomial, convolution, circular = map(_function, ("step", "binomial", "convolution", "circular"))
# the LaTeX of each transform of a term in n, and the letters that it brings in
OPERATORS = {"z": ("\\mathcal{Z}", {"z"}), "omega": ("\\mathcal{F}", {"omega"}), "k": ("\\mathrm{DFT}", {"k", "N"})}


def sequence(name):
    """The samples, z-transform, DTFT and DFT of a signal or of a further filter."""
    return [partial(node, op, name=name) for op in ("tap", "transform", "response", "dft")]


def transformed(body, variable):
    return node("operator", body, name=variable.name)


def plus_minus(left, right, upper=1):
    return node("plus_minus", left, right, name=upper)


def between(lower, middle, upper, sign="<="):
    return node("between", lower, middle, upper, name=sign)


def listed(symbol, *values):
    return node("listed", symbol, *values)


def congruent(value, divisor, remainder):
    return node("congruent", value, divisor, remainder)


def parity(symbol, odd):
    return node("parity", symbol, name=odd)


def having(signal, quality):
    """The condition that a signal is real, causal or even."""
    return node("having", name=(signal, quality))


def total(body, index, lower, upper):
    return node("sum", body, lower, upper, name=index.name)


def integral(body, variable, lower, upper):
    return node("integral", body, lower, upper, name=variable.name)


def slope(body, variable):
    return node("slope", body, name=variable.name)


def at(body, variable, value):
    return node("at", body, value, name=variable.name)


def compare(left, sign, right):
    return node("compare", left, right, name=sign)


def call(name, index):
    return node("call", index, name=name)


@dataclass(frozen=True)
class Case:
    """left = right for every filter of the type `kind`, or for the one with these `taps`.

    `size` is the length N, the order M, or a number of taps. Each range is (lower, symbol, upper), and each
    definition is name: (parameter, body). A case that is `provable` must be proved if it is true.
    """

    left: Tree
    right: Tree
    kind: str = "general"
    size: Tree | int = N
    taps: tuple = ()
    ranges: tuple = ()
    definitions: dict = field(default_factory=dict)
    family: str = ""
    provable: bool = True

    @property
    def trees(self):
        bodies = [body for _, body in self.definitions.values()]
        return [self.left, self.right, *bodies, *(part for each in self.ranges for part in each)]

    @property
    def latex(self):
        ranges = "".join(", \\quad " + " \\le ".join(map(latex, each)) for each in self.ranges)
        return f"{_bracketed(self.left, ('cases',))} = {latex(self.right)}{ranges}"

    @property
    def options(self):
        """The context, as keyword arguments of `symlin.check`."""
        let = [f"{name}[{index.name}] = {latex(body)}" for name, (index, body) in self.definitions.items()]
        if self.taps:
            return {"taps": list(self.taps), "let": let}
        size = {"order": "M"} if self.size == M else {"length": "N" if self.size == N else self.size}
        return {"type": self.kind, **size, "let": let}


_FORMS = {
    "j": "j",
    "pi": "\\pi",
    "infinity": "\\infty",
    "otherwise": "\\text{{otherwise}}",
    "div": "\\frac{{{0}}}{{{1}}}",
    "exp": "e^{{{0}}}",
    "cos": "\\cos\\left({0}\\right)",
    "sin": "\\sin\\left({0}\\right)",
    "sinc": "\\operatorname{{sinc}}\\left({0}\\right)",
    "conj": "\\left({0}\\right)^*",
    "modulus": "\\left|{0}\\right|",
    "real": "\\operatorname{{Re}}\\left({0}\\right)",
    "imaginary": "\\operatorname{{Im}}\\left({0}\\right)",
    "floor": "\\left\\lfloor {0} \\right\\rfloor",
    "ceiling": "\\left\\lceil {0} \\right\\rceil",
    "mod": "\\left(\\left({0}\\right) \\bmod {1}\\right)",
    "delta": "\\delta[{0}]",
    "step": "u[{0}]",
    "binomial": "\\binom{{{0}}}{{{1}}}",
    "congruent": "{0} \\bmod {1} = {2}",
    "amplitude": "A\\left({0}\\right)",
}
SIGNS = {"==": "=", "<=": "\\le", ">=": "\\ge", "<": "<", ">": ">", "!=": "\\ne"}
_LOOSE = ("add", "neg", "sum", "integral", "slope", "at", "cases", "plus_minus", "convolution", "circular")


def _symbol(name):
    return name if len(name) == 1 else f"\\{name}"


def _bracketed(x, loose=_LOOSE):
    return f"\\left({latex(x)}\\right)" if x.op in loose else latex(x)


def _ends_in_function(x):
    """Authors write sin(n + 1)w for the sine of a product, so a factor after a function has two readings."""
    return x.op in ("cos", "sin", "sinc", "real", "imaginary") or (x.op == "mul" and _ends_in_function(x.args[1]))


def latex(x):
    """Bracketed so fully that it has one reading."""
    op, args = x.op, x.args
    if op == "mod":
        return _FORMS[op].format(latex(args[0]), _bracketed(args[1], (*_LOOSE, "mul")))
    if op in _FORMS:
        return _FORMS[op].format(*map(latex, args))
    match op:
        case "number":
            return str(x.name)
        case "symbol":
            return _symbol(x.name)
        case "add":
            rest = latex(args[1]) if args[1].op == "neg" else f"+ {_bracketed(args[1], ('add', *_LOOSE[3:]))}"
            return f"{_bracketed(args[0], _LOOSE[2:])} {rest}"
        case "neg":
            return f"-{_bracketed(args[0])}"
        case "mul":
            tight = args[0].op in ("number", "j", "pi") and args[1].op in ("symbol", "pi", "tap", "cos", "sin", "exp")
            first = _bracketed(args[0], (*_LOOSE, args[0].op) if _ends_in_function(args[0]) else _LOOSE)
            return first + (" " if tight else " \\cdot ") + _bracketed(args[1])
        case "pow":
            bare = args[0].op in ("number", "symbol", "j", "modulus")
            return (latex(args[0]) if bare else f"\\left({latex(args[0])}\\right)") + f"^{{{latex(args[1])}}}"
        case "tap":
            return f"{x.name or 'h'}[{latex(args[0])}]"
        case "dft":
            return f"{x.name.upper()}[{latex(args[0])}]"
        case "transform":
            return f"{(x.name or 'h').upper()}\\left({latex(args[0])}\\right)"
        case "operator":
            return f"{OPERATORS[x.name][0]}\\{{{latex(args[0])}\\}}"
        case "convolution" | "circular":
            return (" * " if op == "convolution" else " \\circledast ").join(
                _bracketed(arg, (*_LOOSE, "mul", "div")) for arg in args
            )
        case "plus_minus":
            sign = "\\pm" if x.name > 0 else "\\mp"
            return f"{'' if args[0] == tree(0) else _bracketed(args[0], _LOOSE[2:])} {sign} {_bracketed(args[1])}"
    return _statement_or_binder(x)


def _statement_or_binder(x):
    op, args = x.op, x.args
    match op:
        case "between":
            return f" {SIGNS[x.name]} ".join(map(latex, args))
        case "listed":
            return f"{latex(args[0])} = {', '.join(map(latex, args[1:]))}"
        case "parity":
            return f"{latex(args[0])} \\text{{ {'odd' if x.name else 'even'}}}"
        case "having":
            return f"{x.name[0]} \\text{{ {x.name[1]}}}"
        case "response":
            return f"{(x.name or 'h').upper()}\\left(e^{{{latex(j * args[0])}}}\\right)"
        case "call":
            return f"{x.name}[{latex(args[0])}]"
        case "compare":
            return f"{latex(args[0])} {SIGNS[x.name]} {latex(args[1])}"
        case "cases":
            rows = (f"{latex(value)}, & {latex(when)}" for value, when in zip(args[::2], args[1::2], strict=True))
            return "\\begin{cases} " + " \\\\ ".join(rows) + " \\end{cases}"
        case "sum":
            return f"\\sum_{{{x.name}={latex(args[1])}}}^{{{latex(args[2])}}} {_bracketed(args[0])}"
        case "integral":
            return f"\\int_{{{latex(args[1])}}}^{{{latex(args[2])}}} {_bracketed(args[0])} \\, d{_symbol(x.name)}"
        case "slope":
            return f"\\frac{{d}}{{d{_symbol(x.name)}}}\\left({latex(args[0])}\\right)"
        case "at":
            return f"\\left. {_bracketed(args[0])} \\right|_{{{_symbol(x.name)}={latex(args[1])}}}"
    raise ValueError(op)
