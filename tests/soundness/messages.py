"""Reads the mathematics in a finding: its counterexample, its region of convergence and its assumptions."""

import cmath
import re

from soundness.evaluation import Point
from soundness.trees import Tree, compare, cos, delta, exp, j, modulus, node, pi, sin, tree

_TOKEN = re.compile(r"\d+\.\d+(?:e[-+]?\d+)?|\d+|exp|cos|sin|sqrt|ω_c|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|[^\s…]")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NAMES = {"ω": "omega", "θ": "theta", "ω_c": "omega_c"}
_RELATIONS = {"=": "==", "≠": "!=", "<": "<", "≤": "<=", ">": ">", "≥": ">="}
_FUNCTIONS = {"exp": exp, "cos": cos, "sin": sin, "δ": delta} | dict.fromkeys(("√", "sqrt"), lambda x: x**0.5)
_CONSTANTS = {"j": j, "π": pi, "e": exp(1)}
_PLACE = re.compile(r"\bat (\S+ = .*?)(?::|;|, which|$)")
_REGION = re.compile(r"region of convergence, ([^;]*)")


class Unreadable(Exception):
    pass


class _Parser:
    def __init__(self, text):
        self.text, self.tokens, self.bars = text, ["", *reversed(_TOKEN.findall(text))], 0

    def take(self, *wanted):
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def closed(self, closer):
        inner = self.sum()
        if self.take(closer) is None:
            raise Unreadable(self.text)
        return inner

    def sum(self):
        result = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            result = node("add", result, self.product() if sign == "+" else -self.product())
        return result

    def product(self):
        result = self.power()
        while self.tokens[-1] not in ("", "+", "-", ")", "]", *"|"[: self.bars]):
            result = node("div" if self.take("/", "·") == "/" else "mul", result, self.power())
        return result

    def power(self):
        base = self.atom()
        if self.take("^"):
            return base ** (-self.atom() if self.take("-") else self.atom())
        raised = self.tokens[-1].translate(_RAISED)
        return base ** int(self.tokens.pop().translate(_RAISED)) if raised != self.tokens[-1] else base

    def atom(self):
        token = self.tokens.pop()
        if token in ("(", "["):
            return self.closed(")" if token == "(" else "]")
        if token == "|":
            self.bars += 1
            inner = self.closed("|")
            self.bars -= 1
            return modulus(inner)
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](self.atom())
        if token[:1].isdecimal():
            return tree(int(token) if token.isdecimal() else float(token))
        if token in _NAMES or token.isalpha():
            return _CONSTANTS.get(token) or Tree("symbol", name=_NAMES.get(token, token))
        raise Unreadable(self.text)


def term(text):
    return _Parser(text).closed("")


def number(text):
    parsed = term(text)
    if parsed.free():
        raise Unreadable(text)
    return Point()(parsed)


def relation(text):
    parts = re.split(f" ([{''.join(_RELATIONS)}]) ", text)
    if len(parts) != 3:
        raise Unreadable(text)
    return compare(term(parts[0]), _RELATIONS[parts[1]], term(parts[2]))


def region(message):
    found = _REGION.search(message)
    return [relation(each) for each in found[1].split(" and ")] if found else []


def real_signals(message):
    found = re.search(r"the proof needs (.*?) to be real", message)
    return re.split(", | and ", found[1]) if found else []


def counterexample(message):
    """name: a number, a list of taps, or a signal as index: sample."""
    found, given = _PLACE.search(message), {}
    for item in re.split(r", (?=\S+ = )", found[1]) if found else ():
        name, text = item.split(" = ", 1)
        if name.endswith("[n]"):
            signal = term(text)
            places = {-Point()(x.args[0], n=0) for x in signal.walk() if x.op == "delta"}
            given[name[:-3]] = {i: Point()(signal, n=i) for i in places}
        elif text.startswith("["):
            given[name] = [number(each) for each in text.strip("[]").split(", ")]
        else:
            given[_NAMES.get(name, name)] = number(text)
    if "∠z" in given:
        given.setdefault("z", cmath.exp(1j * given.pop("∠z")))
    return given


def shown_sides(message):
    found = re.search(r"the left side is (.*?) and the right side is ([^;]*)", message)
    return [number(each) for each in found.groups()] if found else []
