"""Exponential polynomials with exact coefficients: sums of  c * (powers of atoms) * exp(polynomial in atoms).

Every rewrite here is a true identity, so a polynomial that reduces to nothing is zero. The converse is what makes
the prover strong, and soundness does not need it.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from math import factorial, floor, prod

import flint

from symlin.model import limits
from symlin.proof.kernel import roots
from symlin.proof.kernel.atoms import PI, Atom, J, Sort, Unsupported

Rational = Fraction | int
Powers = tuple[tuple[Atom, int], ...]
Exponent = frozenset[tuple[Powers, Rational]]
Monomial = tuple[Powers, Exponent]
J_PI: Powers = ((J, 1), (PI, 1))
_LARGEST_FACTORIAL = 2_000
_NO_EXPONENT: Exponent = frozenset()
_UNIT: Monomial = ((), _NO_EXPONENT)


def _normal(powers: dict[Atom, int], exponent: dict[Powers, Rational]) -> tuple[Rational, Monomial]:
    """Uses j^2 = -1, exp(j pi/2) = j, exp(2 pi j integer) = 1 and exp(log b) = b."""
    factor: Rational = 1
    for key, value in exponent.items():
        if key == J_PI:
            quarters = floor(2 * value)
            powers[J] = powers.get(J, 0) + quarters
            exponent[key] = value - Fraction(quarters, 2)
        elif key[-2:] == J_PI and all(atom.sort is Sort.INTEGER and power > 0 for atom, power in key[:-2]):
            exponent[key] = value % 2
        elif base := _logged(key):
            whole = floor(value)
            exponent[key] = value - whole
            if isinstance(base, Atom):
                powers[base] = powers.get(base, 0) + whole
            else:
                factor *= _number_power(base, whole)
    if J in powers:
        factor *= -1 if powers[J] % 4 >= 2 else 1
        powers[J] %= 2
    return factor, (
        tuple(sorted(item for item in powers.items() if item[1])),
        frozenset(item for item in exponent.items() if item[1]),
    )


def _check_size(number: Rational, power: int) -> None:
    if (max(abs(number.numerator), number.denominator).bit_length() - 1) * abs(power) > limits.NUMBER_BITS:
        raise limits.LimitError(f"a number in it has more than {limits.NUMBER_BITS:,} bits")


def _number_power(base: Rational, power: int) -> Rational:
    _check_size(base, power)
    return base**power if power >= 0 else Fraction(base) ** power


@lru_cache(maxsize=1 << 14)
def _product(left: Monomial, right: Monomial) -> tuple[Rational, Monomial]:
    powers, exponent = dict(left[0]), dict(left[1])
    for atom, power in right[0]:
        powers[atom] = powers.get(atom, 0) + power
    for key, value in right[1]:
        exponent[key] = exponent.get(key, 0) + value
    return _normal(powers, exponent)


class Poly:
    """Immutable. An integer atom never has a negative power, as it may be zero."""

    _hash: int | None = None

    def __init__(self, items: Iterable[tuple[Monomial, Rational]] = ()) -> None:
        total: dict[Monomial, Rational] = {}
        cancels = False
        for monomial, value in items:
            total[monomial] = value = total[monomial] + value if monomial in total else value
            cancels = cancels or not value
        self.items = {monomial: value for monomial, value in total.items() if value} if cancels else total

    def _scaled(self, factor: Rational) -> "Poly":
        scaled = Poly()
        scaled.items = {monomial: value * factor for monomial, value in self.items.items()} if factor else {}
        return scaled

    @staticmethod
    def of(value: "Poly | Atom | Rational") -> "Poly":
        return value if isinstance(value, Poly) else _simple(value)

    @staticmethod
    def sum(parts: Iterable["Poly"]) -> "Poly":
        listed = list(parts)
        return listed[0] if len(listed) == 1 else Poly([item for part in listed for item in part.items.items()])

    @staticmethod
    def flat(items: Iterable[tuple[Powers, Rational]]) -> "Poly":
        return Poly([((powers, _NO_EXPONENT), value) for powers, value in items])

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(frozenset(self.items.items()))
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.items == other.items

    def __repr__(self) -> str:
        spelt = (
            f"{value}*{powers}*exp{[(key, str(c)) for key, c in sorted(exponent)]}"
            for (powers, exponent), value in self.items.items()
        )
        return f"<{' + '.join(sorted(spelt))}>"

    def __add__(self, other: "Poly | Atom | Rational") -> "Poly":
        return Poly.sum((self, Poly.of(other)))

    def __neg__(self) -> "Poly":
        return self._scaled(-1)

    def __sub__(self, other: "Poly | Atom | Rational") -> "Poly":
        return self + -Poly.of(other)

    def __mul__(self, other: "Poly | Atom | Rational") -> "Poly":
        if other is ONE or (type(other) is int and other == 1):
            return self
        if not isinstance(other, (Poly, Atom)):
            return self._scaled(other)
        items = []
        for right, b in Poly.of(other).items.items():
            limits.check_time()
            _check_size(b, 1)
            for left, a in self.items.items():
                factor, monomial = (1, left) if right is _UNIT else _product(left, right)
                both = a if b == 1 else b if a == 1 else a * b
                items.append((monomial, both if factor == 1 else both * factor))
            if len(items) > 50 * limits.TERMS:
                raise limits.LimitError(f"multiplying it out gives more than {50 * limits.TERMS:,} terms")
        return Poly(items)

    def __pow__(self, power: int) -> "Poly":
        if len(self.items) == 1 and (power >= 0 or self.is_unit):
            (((powers, exponent), value),) = self.items.items()
            factor, monomial = _normal({a: p * power for a, p in powers}, {key: c * power for key, c in exponent})
            return Poly([(monomial, factor * _number_power(value, power))])
        if power < 0:
            raise Unsupported("it divides by zero, or by a term that cannot be inverted there")
        result = ONE
        for _ in range(power if self.items else min(power, 1)):
            result *= self
        return result

    @property
    def is_unit(self) -> bool:
        return len(self.items) == 1 and all(atom.sort is not Sort.INTEGER for p, _ in self.items for atom, _ in p)

    @property
    def number(self) -> Rational | None:
        return self.items.get(_UNIT, 0) if self.items.keys() <= {_UNIT} else None

    @property
    def variable(self) -> Atom | None:
        return next((atom for atom in self.variables if self == Poly.of(atom)), None)

    @cached_property
    def atoms(self) -> frozenset[Atom]:
        return frozenset(
            atom for powers, exponent in self.items for key in (powers, *(k for k, _ in exponent)) for atom, _ in key
        )

    @cached_property
    def variables(self) -> frozenset[Atom]:
        return frozenset().union(*(atom.variables for atom in self.atoms))

    @property
    def is_flat(self) -> bool:
        return not any(exponent for _, exponent in self.items)

    @property
    def is_whole(self) -> bool:
        """Is it a polynomial in integers with integer coefficients?"""
        integers = all(atom.sort is Sort.INTEGER for atom in self.atoms)
        return self.is_flat and integers and all(value.denominator == 1 for value in self.items.values())

    def affine(self) -> tuple[dict[Atom, Rational], Rational]:
        """Its coefficients and constant, if it is of the first degree in integers."""
        coefficients = {}
        for (powers, exponent), value in self.items.items():
            if exponent or len(powers) > 1 or any(a.sort is not Sort.INTEGER or p != 1 for a, p in powers):
                raise Unsupported("a limit, an index or a condition is not of the first degree in integers")
            if powers:
                coefficients[powers[0][0]] = value
        return coefficients, self.items.get(_UNIT, 0)

    def pieces(self) -> Iterator[tuple["Poly", "Poly"]]:
        """Pairs (p, e) of flat polynomials, such that it is the sum of p exp(e)."""
        groups: dict[Exponent, list[tuple[Powers, Rational]]] = {}
        for (powers, exponent), value in self.items.items():
            groups.setdefault(exponent, []).append((powers, value))
        return ((Poly.flat(items), Poly.flat(sorted(exponent))) for exponent, items in groups.items())

    def _mapped(self, image: Callable[[Atom], "Poly | None"]) -> "Poly":
        images = {atom: value for atom in self.atoms if (value := image(atom)) is not None}
        if not images:
            return self

        def flat(poly: Poly) -> Poly:
            results = []
            for (powers, _), value in poly.items.items():
                result = Poly.flat([(tuple(item for item in powers if item[0] not in images), value)])
                for atom, power in powers:
                    if atom in images:
                        result *= images[atom] if power == 1 else images[atom] ** power
                results.append(result)
            return Poly.sum(results)

        return Poly.sum(flat(p) * exp(flat(e)) if e.items else flat(p) for p, e in self.pieces())

    def substitute(self, variable: Atom, value: "Poly") -> "Poly":
        return _substituted(self, variable, value) if variable in self.variables else self

    def _with_value(self, variable: Atom, value: "Poly") -> "Poly":
        def image(atom: Atom) -> Poly | None:
            if variable not in atom.variables:
                return None
            if atom.is_variable:
                return value
            if atom.sort is Sort.LOG:
                return logarithm(Poly.of(atom.parts[0]).substitute(variable, value))
            parts = [part.substitute(variable, value) if isinstance(part, Poly) else part for part in atom.parts]
            return _REMADE[atom.sort](*parts) if atom.sort in _REMADE else Poly.of(Atom(Sort.CALL, *parts))

        return self._mapped(image)

    def conjugate(self) -> "Poly":
        return self._mapped(lambda a: -Poly.of(J) if a == J else None if a.conjugate() == a else Poly.of(a.conjugate()))

    def derivative(self, variable: Atom) -> "Poly":
        def slope(atom: Atom) -> Poly:
            if atom.sort is Sort.LOG:
                return slope(atom.parts[0]) * Poly.of(atom.parts[0]) ** -1
            if atom.sort is not Sort.BASE and atom != variable:
                raise Unsupported("it differentiates or integrates a modulus, a root or an unknown function")
            return ONE if atom == variable else atom.parts[0].derivative(variable)

        def lowered(powers: Powers, atom: Atom) -> Powers:
            return tuple((each, power - (each == atom)) for each, power in powers if (each, power) != (atom, 1))

        def flat(poly: Poly) -> Poly:
            return Poly.sum(
                Poly.flat([(lowered(powers, atom), value * power)]) * slope(atom)
                for (powers, _), value in poly.items.items()
                for atom, power in powers
                if variable in atom.variables
            )

        return Poly.sum((flat(p) + p * flat(e)) * exp(e) for p, e in self.pieces())

    @property
    def _named(self) -> list[Atom]:
        return sorted(atom for atom in self.atoms if atom.sort in (Sort.BASE, Sort.FACTORIAL))

    @property
    def content(self) -> "Poly":
        """The least power of each BASE and factorial in any of its summands. It is not zero."""
        least = ((atom, min(dict(powers).get(atom, 0) for powers, _ in self.items)) for atom in self._named)
        return Poly.flat([(tuple(item for item in least if item[1]), 1)])

    def unfolded(self) -> "Poly":
        """It over its content, with each BASE written out, and (x + 1)! as (x + 1) x! where both occur."""
        named = self._named

        def image(atom: Atom) -> Poly | None:
            if atom.sort is not Sort.FACTORIAL:
                return atom.parts[0] if atom.sort is Sort.BASE else None
            gaps = ((atom.parts[0] - other.parts[0]).number for other in named if other.sort is Sort.FACTORIAL)
            steps = int(max(gap for gap in gaps if gap is not None))
            return prod((atom.parts[0] - i for i in range(steps)), start=factorial_of(atom.parts[0] - steps))

        return (self * self.content**-1)._mapped(image) if named else self

    def vanishes(self) -> bool:
        """Is it zero, given also the relations among roots of unity and the square roots of primes?"""
        groups: dict[Monomial, list[roots.Summand]] = {}
        for (powers, exponent), value in self.unfolded().items.items():
            rest = dict(exponent)
            turn = Fraction(2 * rest.pop(J_PI, 0) + dict(powers).get(J, 0), 4)
            primes = {key: prime for key, share in exponent if (prime := _rooted_prime(key, share))}
            monomial = (
                tuple(item for item in powers if item[0] != J),
                frozenset(item for item in rest.items() if item[0] not in primes),
            )
            groups.setdefault(monomial, []).append((value, turn, list(primes.values())))
        return all(map(roots.cancel, groups.values()))


@lru_cache(maxsize=1 << 10, typed=True)
def _simple(value: Atom | Rational) -> Poly:
    return Poly([((((value, 1),), _NO_EXPONENT), 1) if isinstance(value, Atom) else (_UNIT, value)])


_substituted = lru_cache(maxsize=1 << 12)(Poly._with_value)
ZERO, ONE = Poly(), Poly.of(1)


def _logged(key: Powers) -> Atom | int | None:
    """b, if the key is log b."""
    return key[0][0].parts[0] if len(key) == 1 and key[0][0].sort is Sort.LOG and key[0][1] == 1 else None


def _rooted_prime(key: Powers, share: Rational) -> int | None:
    base = _logged(key)
    return base if isinstance(base, int) and base <= roots.LARGEST_PRIME and 2 * share == 1 else None


@lru_cache(maxsize=1 << 10)
def exp(exponent: Poly) -> Poly:
    if not exponent.is_flat:
        raise Unsupported("an exponent or an angle holds an exponential or a sinusoid")
    factor, monomial = _normal({}, {powers: value for (powers, _), value in divided_out(exponent).items.items()})
    return Poly([(monomial, factor)])


def reciprocal(divisor: Poly) -> Poly:
    """1/divisor, for use in an exponent."""
    if divisor.is_unit or not divisor.items:
        return divisor**-1
    coefficients, _ = divisor.affine()
    scale = 1 / Fraction(coefficients[min(coefficients)])
    return Poly.of(Atom(Sort.INVERSE, divisor * scale)) * scale


def divided_out(poly: Poly) -> Poly:
    """Polynomial division in a flat polynomial: with u = 1/(m + rest), m u becomes 1 - rest u."""
    for inverse in sorted(atom for atom in poly.atoms if atom.sort is Sort.INVERSE):
        divisor = inverse.parts[0]
        lead = min(divisor.variables)
        while found := next((p for p, _ in poly.items if lead in dict(p) and dict(p).get(inverse, 0) > 0), None):
            lowered = tuple((a, p - (a in (lead, inverse))) for a, p in found if p != (a in (lead, inverse)))
            cofactor = Poly.flat([(lowered, poly.items[found, _NO_EXPONENT])])
            poly += cofactor * (ONE - divisor * inverse)
    return poly


def factorial_of(count: Poly) -> Poly:
    """The caller guards it with count >= 0, so its value at a negative number is never used."""
    if count.number is None:
        return Poly.of(Atom(Sort.FACTORIAL, count))
    if count.number > _LARGEST_FACTORIAL:
        raise Unsupported("a factorial in it is too large")
    return Poly.of(factorial(max(0, int(count.number))))


def can_be_named(poly: Poly) -> bool:
    """Distinct monomials in variables and their exponentials are independent, so such a sum is not identically zero."""
    plain = all(atom.sort in (Sort.REAL, Sort.COMPLEX, Sort.CONSTANT) for atom in poly.atoms)
    return plain and all(any(atom.variables for atom, _ in key) for _, exponent in poly.items for key, _ in exponent)


def as_monomial(poly: Poly) -> Poly:
    """A sum as one of its summands times a BASE. The choice is the same for every monomial multiple of the sum."""
    if len(poly.items) == 1:
        return poly
    if any(atom.sort is Sort.BASE for atom in poly.atoms):
        return as_monomial(poly.unfolded()) * poly.content
    if not poly.items or not can_be_named(poly):
        raise Unsupported("a sum that may be zero is raised to a symbolic power")
    bases = {Atom(Sort.BASE, poly * unit**-1): unit for unit in (Poly([item]) for item in poly.items.items())}
    return bases[min(bases)] * min(bases)


def logarithm(base: Poly) -> Poly:
    """Some logarithm of a monomial. It is the principal one for a rational number, for j, and for a variable."""
    if len(base.items) != 1:
        raise Unsupported("a sum, or zero, is raised to a power that is not a fixed integer")
    (((powers, exponent), value),) = base.items.items()
    parts = [Poly.flat(exponent), Poly.flat([(J_PI, int(value < 0))])]
    for whole, sign in ((abs(value.numerator), 1), (value.denominator, -1)):
        if whole.bit_length() > 100:
            raise Unsupported("a very large number is raised to a symbolic power")
        parts += [Poly.of(Atom(Sort.LOG, int(p))) * (sign * int(times)) for p, times in flint.fmpz(whole).factor()]
    for atom, power in powers:
        if atom != J and atom.sort not in (Sort.REAL, Sort.COMPLEX, Sort.BASE):
            raise Unsupported("an integer, pi or an unknown function is raised to a symbolic power")
        parts.append((Poly.flat([(J_PI, Fraction(1, 2))]) if atom == J else Poly.of(Atom(Sort.LOG, atom))) * power)
    return Poly.sum(parts)


_REMADE = {Sort.INVERSE: reciprocal, Sort.BASE: as_monomial, Sort.FACTORIAL: factorial_of}
