"""A claim: two terms said to be equal, or in order, and the setting in which that is meant."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy

from symlin.model import terms
from symlin.model.filters import TAP_INDEX, Filter
from symlin.model.signals import Signal
from symlin.model.terms import Named


@lru_cache(maxsize=1 << 10)
def _order(symbol: sympy.Symbol) -> tuple[object, ...]:
    return symbol.name, symbol.sort_key()


@dataclass(frozen=True)
class Definition:
    """head = body, where the head's operands are distinct symbols. Other symbols of the body are the claim's own."""

    head: Named
    body: sympy.Expr


@dataclass(frozen=True)
class Setting:
    """Names and hypotheses. Every symbol ranges over all values that the filters and the conditions allow."""

    filters: tuple[Filter, ...] = ()
    definitions: tuple[Definition, ...] = ()
    conditions: tuple[sympy.Basic, ...] = ()
    signals: tuple[Signal, ...] = ()

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        """Another process has other hashes."""
        return Setting, (self.filters, self.definitions, self.conditions, self.signals)

    @cached_property
    def _hash(self) -> int:
        return hash((self.filters, self.definitions, self.conditions, self.signals))

    @cached_property
    def hypotheses(self) -> tuple[sympy.Basic, ...]:
        return (*(condition for filter in self.filters for condition in filter.conditions), *self.conditions)

    @cached_property
    def sizes(self) -> tuple[sympy.Symbol, ...]:
        """The symbols in the filters' lengths."""
        return tuple(
            dict.fromkeys(s for filter in self.filters for s in sorted(filter.length.free_symbols, key=terms.spelling))
        )

    def filter_named(self, name: str) -> Filter:
        return {filter.name: filter for filter in self.filters}[name]

    def signal_named(self, name: str) -> Signal | None:
        return next((signal for signal in self.signals if signal.name == name), None)

    def definition_of(self, term: Named) -> Definition | None:
        """The latest definition with this term's name, brackets and number of arguments."""
        for definition in reversed(self.definitions):
            head = definition.head
            if (head.func, head.name, len(head.args)) == (term.func, term.name, len(term.args)):
                return definition
        return None

    def defining(self, head: Named, body: sympy.Expr) -> "Setting":
        return replace(self, definitions=(*self.definitions, Definition(head, body)))

    def assuming(self, *conditions: sympy.Basic) -> "Setting":
        return replace(self, conditions=(*self.conditions, *conditions))


@dataclass(frozen=True)
class Claim:
    """`relation` is =, !=, <, <=, > or >=. With a `period`, the sides are equal up to whole multiples of it."""

    left: sympy.Expr
    right: sympy.Expr
    setting: Setting = Setting()
    relation: str = "="
    period: sympy.Expr | None = None

    def assuming(self, *conditions: sympy.Basic) -> "Claim":
        return replace(self, setting=self.setting.assuming(*conditions)) if conditions else self

    @cached_property
    def parts(self) -> tuple[sympy.Basic, ...]:
        """The two sides, the hypotheses, the given taps, and the bodies of the definitions that these use."""
        return tuple(part for part, _ in self._parts_with_parameters)

    @cached_property
    def symbols(self) -> tuple[sympy.Symbol, ...]:
        """Every symbol that the claim's truth depends on, those of the lengths first."""
        found = {
            s for part, parameters in self._parts_with_parameters for s in terms.letters_of(part).difference(parameters)
        }
        sizes = self.setting.sizes
        return (*sizes, *sorted(found - set(sizes), key=_order))

    @cached_property
    def _parts_with_parameters(self) -> list[tuple[sympy.Basic, tuple[sympy.Basic, ...]]]:
        filters = self.setting.filters
        given = [value for filter in filters for value in filter.values or ()]
        phases = [filter.beta for filter in filters if filter.beta is not None]
        found: list[tuple[sympy.Basic, tuple[sympy.Basic, ...]]]
        found = [(part, ()) for part in (self.left, self.right, *self.setting.hypotheses, *given, *phases)]
        found += [(part, ()) for signal in self.setting.signals for part in signal.parts]
        found += [(filter.formula, (TAP_INDEX,)) for filter in filters if filter.formula is not None]
        seen: set[Definition] = set()
        for part, _ in found:
            for definition in map(self.setting.definition_of, terms.parts_of(part, Named)):
                if definition and definition not in seen:
                    seen.add(definition)
                    found.append((definition.body, definition.head.operands))
        return found
