"""What a statement teaches, if its left side is a name: a value, a definition, or a worked example."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import sympy

from symlin.checking.context.state import Context
from symlin.checking.context.surroundings import Surroundings
from symlin.checking.examples import example_in, forgetting
from symlin.latex.definitions import Head, define, head_of
from symlin.latex.reading import letters
from symlin.latex.reading.expressions import read_alone
from symlin.latex.scope import FUNCTION_FORMS, Role, Size, Value
from symlin.latex.syntax.layout import statements
from symlin.latex.syntax.symbols import base_letter
from symlin.latex.syntax.trees import Statement, Tree
from symlin.model import terms

_QUOTED = 120  # characters of a definition that a note repeats


@dataclass(frozen=True)
class Lesson:
    """A statement's first link as a definition. A `restatement` is first tried as a claim.

    It may be refuted only if it is `binding`: if the text gives no sign that the name now means something else.
    """

    message: str
    learn: Callable[[], None] = lambda: None
    restatement: bool = False
    binding: bool = False
    numerical: bool = False  # the rest of the chain puts in an example's numbers


def lesson_of(statement: Statement, latex: str, context: Context, around: Surroundings) -> Lesson | None:
    if statement.continues or len(statement.terms) < 2 or statement.relations[0] not in ("=", ":="):
        return None
    head = head_of(statement.terms[0], statement.terms[1], context)
    return _Teacher(head, statement, latex, context, around).lesson() if head else None


class _Teacher:
    def __init__(self, head: Head, statement: Statement, latex: str, context: Context, around: Surroundings) -> None:
        self.head, self.statement, self.latex, self.context = head, statement, latex, context
        self.around = replace(around, unsure=around.unsure or bool(statement.caveat))
        self.left, self.body = statement.terms[:2]
        self.name, self.form = head.key

    def lesson(self) -> Lesson | None:
        context, letter = self.context, self.head.name
        role, own = self._role()
        one_tap = bool(role and role.part == "taps" and len(self.left.factors) == 1 and letter.sub)
        listed = bool(role and self.body.factors and len(self.body.factors[-1].parts) > 1)
        if self.form == "plain" and not one_tap and not (listed and self.body.factors[-1].kind == "group"):
            return self._with_numbers(self._of_scalar())
        if role:
            lesson = None if context.literal else self._of_filter(role, one_tap)
            if lesson or own or one_tap:
                return lesson
        if letter.key == "y" and self.form == "index" and not context.literal:
            return self._of_example("") or Lesson("describes a system", forgetting(context))
        return self._of_function()

    def _role(self) -> tuple[Role | None, bool]:
        """The role of the name, or of its letter without the subscript, and whether it has that role already."""
        known = self.context.role_of(self.head.name)
        role = known[0] if known else self.context.roles.get(self.head.name.text)
        if role is None or self.head.parameter in ("t", "s"):
            return None, False
        of_index = self.form in ("index", "subscript")
        fits = self.form == "plain" or (role.part == "taps") == of_index
        return (role, bool(known)) if fits and (self.form != "point" or role.part == "system") else (None, False)

    def define(self, statement: Statement | None = None) -> None:
        """Records this definition, or another `statement` that says the same."""
        text = self.latex[self.left.start : self.body.end].replace("&", "")
        text = text if len(text) < _QUOTED else f"the definition of {self.name}"
        statement, origin = statement or self.statement, self.around.origin
        left, body = statement.terms[:2]
        head = self.head if statement is self.statement else head_of(left, body, self.context) or self.head
        around = self.around
        define(
            self.context,
            head,
            body,
            statement.conditions,
            text=text,
            origin=origin,
            standing="stale" if around.unsure else "current",
            level=around.level,
            kinds=around.expectation.likely,
        )

    def _refers_to_itself(self) -> bool:
        return any(tree.kind == "name" and tree.key == self.head.name.key for tree in self.body.walk())

    def _of_scalar(self) -> Lesson | None:
        name, body, context = self.name, self.body, self.context
        earlier, stated = context.meanings.get(self.head.key), context.values.get(name)
        if name in ("e", "j", "π") or self._refers_to_itself():
            return None
        if context.literal and (earlier or stated or (name == "β" and (context.kinds or context.examples))):
            return Lesson(f"defines {name}") if earlier and earlier.pieces[0].body is body else None
        if name in ("ν", "θ", "λ") and any(tree.text in ("ω", "Ω") for tree in body.walk()):
            return Lesson(f"defines {name}", self.define)  # a shifted frequency, even if it has served as one
        if letters.is_variable(name, context) or (base_letter(name) in letters.INDICES | {"i"} and "_" not in name):
            named = {tree.text for tree in context.names_in([body])}
            halved = any(tree.kind == "fraction" or tree.text == "/" for tree in body.walk())
            shifted = {name} if named & letters.INDICES and (halved or named - letters.INDICES - {"N"}) else set()
            return Lesson(f"gives {name} a value", lambda: context.offset_indices.update(shifted))
        if (earlier and earlier.standing == "given") or (stated and stated.given):
            return Lesson(f"gives {name} a value, which an option or a directive overrides")
        number = read_alone(body, context) if _is_numeral(body) else None
        if number and not number[1].usage.two_signs:
            value = Value(number[0], self.around.origin, self.around.level)
            return Lesson(f"gives {name} a value", lambda: context.values.update({name: value}))
        if any(size.name == name for size in context.sizes):
            if context.literal and any(tree.key == name for tree in context.names_in([body])):
                return None
            return Lesson(f"relates {name} to other letters", self._invert)
        if not context.size_given and name in letters.COUNTS and self._names_length():
            return Lesson(f"says that {name} is the length", self._recount)
        if name == "β" or any(tree.text in ("±", "∓") for tree in body.walk()):
            return Lesson(f"gives {name} a value")
        # Two definitions on one line are two cases, and either may be the one in force after it.
        if earlier and earlier.origin == self.around.origin and earlier.pieces[0].body.spelling != body.spelling:
            self.around = replace(self.around, unsure=True)
        return Lesson(f"defines {name}", self.define)

    def _with_numbers(self, lesson: Lesson | None) -> Lesson | None:
        """α = (N-1)/2 = 3 is no identity: it defines α, and says that N is 7."""
        context, (*earlier, final) = self.context, self.statement.terms
        last = read_alone(final, context) if len(earlier) > 1 else None
        if lesson is None or context.literal or not last or not last[0].is_number:
            return lesson
        size, before = context.size and context.size.symbol, read_alone(earlier[-1], context)
        slope = before[0].coeff(size) if size and before else sympy.S.Zero
        value = (last[0] - before[0] + slope * size) / slope if before and slope != 0 else sympy.S.Zero

        def learn() -> None:
            lesson.learn()
            if size and value.is_Integer and value > 0 and not context.size_given:
                context.values[size.name] = Value(value, self.around.origin, self.around.level)

        return replace(lesson, learn=learn, numerical=True)

    def _names_length(self) -> bool:
        """Whether the taps are counted as 2M + 1 or 2M so far, and this is N = 2M + 1 or N = 2M."""
        size = self.context.size
        found = read_alone(self.body, self.context) if size and size.symbol and size.first == 0 else None
        return bool(size and found and found[0] == size.length and size.length.coeff(size.symbol) == 2)

    def _recount(self) -> None:
        """N stays the length in a later section where M is another half of it."""
        self.context.meanings.pop(self.head.key, None)
        self.context.sizes[0] = Size.counting(self.name, order=False, origin=self.around.origin)
        self._invert()

    def _invert(self) -> None:
        """N = 2M + 1, where N is the length, defines M."""
        named = {tree.key for tree in self.body.walk() if tree.kind == "name"}
        other = named.pop() if len(named) == 1 else ""
        if not (other.isascii() and other.isalpha()) or any(each.name == other for each in self.context.sizes):
            return
        found = read_alone(self.body, replace(self.context, meanings={}, values={}, integers={other}))
        symbol = sympy.Symbol(other, integer=True)
        slope = found[0].coeff(symbol) if found else sympy.S.Zero
        if found and slope.is_Rational and slope != 0 and (offset := found[0] - slope * symbol).is_Rational:
            self.define(statements(f"{other} = ({self.name} - ({offset})) / ({slope})")[0])

    def _of_function(self) -> Lesson | None:
        context, head, form = self.context, self.head, self.form
        forms = list(FUNCTION_FORMS[: FUNCTION_FORMS.index(form) + 1]) if form in FUNCTION_FORMS else [form]
        forms += ["frequency"] if form == "index" and self.left.factors[1].text == "(" else []
        known = [meaning for each in forms if (meaning := context.meanings.get((self.name, each)))]
        if any(meaning.standing == "given" for meaning in known) and (context.literal or not head.index):
            return None
        # Q(ω) may be defined from Q(z), H[k] from H(z) and ω_k from ω_0, but x[n] not from x[-n].
        another_form = form == "subscript" or self.name in context.roles or (form in FUNCTION_FORMS[1:] and not known)
        if self._refers_to_itself() and (not another_form or self._is_reflection()):
            return None
        if self.name in ("δ", "u") and form == "index" and context.literal:
            return None
        lesson = Lesson(f"defines {self.name}", self.define)
        if (
            context.literal
            and self.name[0].isupper()
            and (letters.partner(self.name), "index") in context.meanings
            and not known
            and self.statement.relations[0] == "="
            and form != "frequency"
        ):
            return None  # the transform of a sequence that has a definition
        if context.literal and not known and self._is_transform_of_its_partner():
            whole = any(
                tree.kind in ("summation", "integral", "limit") or tree.text in ("\\{", "W")
                for tree in self.body.walk()
            )
            return replace(lesson, restatement=True, binding=whole)
        if not known or any(piece.body is self.body for meaning in known for piece in meaning.pieces):
            return lesson
        if context.literal:
            return lesson if self.statement.relations[0] == ":=" or head.index else None
        on_the_circle = head.key not in context.meanings and form == "circle"
        return replace(lesson, restatement=True, binding=on_the_circle)

    def _is_transform_of_its_partner(self) -> bool:
        """X(z) = Σ x[n] z^{-n} says what X is in any case, and so can be checked."""
        other = letters.partner(self.name)
        return self.statement.relations[0] == "=" and any(
            tree.kind == "name" and tree.key == other for tree in self.context.names_in([self.body])
        )

    def _is_reflection(self) -> bool:
        """Whether the right side has the name with an argument of the same form, as in W(ω) = W(-ω)."""
        rows = (tree.parts for tree in self.body.walk() if tree.kind == "term")
        calls = (pair for row in rows for pair in zip(row, row[1:], strict=False) if pair[1].kind == "group")
        forms = {letters.form_of(group.parts[0], self.context) for name, group in calls if name.key == self.name}
        return self.form in forms

    def _of_filter(self, role: Role, one_tap: bool) -> Lesson | None:
        """The left side is one of the filter's own names, as in H(z) = 1 + z^{-1} or h[n] = g[n - K]."""
        context, head, letter = self.context, self.head, self.head.name
        others = set(filter(None, map(self._role_in_body, context.names_in([self.body]))))
        families = {each.family for each in others if each.part != "amplitude"}
        own = letter.key in context.roles or (role.part == "taps" and self.form == "subscript")
        if role.part == "amplitude":
            return None
        borrowed = role.part == "taps" and self.body.mentions("h") and letter.text != "h"
        apart = bool(families) and role.family not in families or (borrowed and not self.body.mentions(letter.text))
        if own and apart and head.parameter and not context.notation_given:
            return Lesson(f"defines {self.name}", self._define_apart)
        one_tap = role.part == "taps" and bool(head.index or (one_tap and self.form == "plain"))
        if one_tap and _is_numeral(self.statement.terms[-1]) and len(self.body.lone.parts) < 3:
            middle = bool(head.index and not _is_numeral(head.index) and self.body.spelling == "0")
            return Lesson("gives a tap a value", forgetting(context), restatement=True, binding=middle, numerical=True)
        if others or (one_tap and self.body.lone.kind != "group"):
            return None
        return self._of_example("" if own or not letter.sub else letter.sub.spelling)

    def _role_in_body(self, name: Tree) -> Role | None:
        """h_k counts as the taps, and h_d, the desired response, does not."""
        found, stem = self.context.role_of(name), self.context.roles.get(name.text)
        tap = stem and stem.part == "taps" and name.sub and name.sub.letter not in ("d", "D")
        return found[0] if found else stem if tap else None

    def _define_apart(self) -> None:
        self.context.roles.pop(self.name, None)
        self.define()

    def _of_example(self, subscript: str) -> Lesson | None:
        context, around = self.context, self.around
        earlier, forget = context.examples.get(subscript), forgetting(context, subscript)
        if (earlier and earlier.given) or (context.formula and not subscript):
            return None
        found = example_in(self.head, self.statement, self.latex, context, around)
        first, of_variable = read_alone(self.body, context), self.form in FUNCTION_FORMS
        if not found and (not first or first[1].usage.unknown or self.head.name.key == "y"):
            return None

        def learn() -> None:
            forget()
            if found and not around.unsure:
                context.examples[subscript] = found
            elif not found and of_variable and first and not first[0].has(terms.Applied):
                self.define()

        known = earlier is not None or any((self.head.name.key, form) in context.meanings for form in FUNCTION_FORMS)
        # A second polynomial for the same name is another filter, unless it is said to be the first rewritten.
        binding = not around.unsure and (around.rewritten or self.form != "point")
        return Lesson("describes a particular filter", learn, restatement=known and of_variable, binding=binding)


def _is_numeral(tree: Tree) -> bool:
    return not any(each.kind == "name" and each.text not in ("π", "j", "e") for each in tree.walk())
