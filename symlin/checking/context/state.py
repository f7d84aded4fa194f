"""The scope of a text as it is followed: what has been learnt of its customs, and when each thing expires."""

from copy import copy
from dataclasses import dataclass, field, replace

from symlin.checking.context import cues
from symlin.latex.kinds import Kind
from symlin.latex.scope import FUNCTION_FORMS, Meaning, Scope


@dataclass
class Context(Scope):
    displays_only: bool = False
    digits: int = 50
    kinds_origin: str = ""
    notation_given: bool = False
    size_given: bool = False
    main_family: str | None = None  # that of the first defining sum
    summed: set[str] = field(default_factory=set)  # size symbols that a defining sum of this section has fixed
    offset_indices: set[str] = field(default_factory=set)  # as k is after "let k = n - M/2": it need be no integer

    @property
    def is_typed(self) -> bool:
        """Whether the formula stands alone, and in no document."""
        return self.literal and not self.displays_only

    def kinds_named(self, words: str) -> tuple[Kind, ...]:
        return cues.kinds_named(words)

    def doubt_examples(self) -> None:
        """The text may have moved on, so that a plain H is another filter."""
        if (example := self.examples.get("")) and not example.given:
            self.examples[""] = replace(example, stale=True)
        for key, meaning in self.meanings.items():
            if key[1] in FUNCTION_FORMS and "_" not in key[0] and meaning.standing == "current":
                self.meanings[key] = replace(meaning, standing="stale")

    def copy(self) -> "Context":
        twin = copy(self)
        vars(twin).update({name: copy(value) for name, value in vars(self).items()})
        return twin

    def turn_to(self, kinds: tuple[Kind, ...]) -> None:
        """Ends what was defined for other types than these."""
        for key, meaning in self.meanings.items():
            if meaning.standing == "current" and not set(meaning.kinds) & set(kinds) and not self._is_general(meaning):
                self.meanings[key] = replace(meaning, standing="stale")

    def _is_general(self, meaning: Meaning) -> bool:
        """Whether it is defined from H or A, as the samples A_k are, and so means the same for every type."""
        roles = (self.roles.get(tree.key) for piece in meaning.pieces for tree in piece.body.walk())
        return any(role and role.part != "taps" for role in roles)

    def close(self, level: int) -> None:
        """Ends what was learnt in a section of this level, or deeper."""
        for key, meaning in self.meanings.items():
            if meaning.standing == "current" and meaning.level >= level:
                self.meanings[key] = replace(meaning, standing="stale")
        self.summed, self.offset_indices = set(), set()
        ended = [key for key, meaning in self.meanings.items() if meaning.standing == "stale" and key[0] in self.roles]
        for key in ended:
            if key[1] in FUNCTION_FORMS or self.roles[key[0]].part == "taps":  # the samples A_k hide no name
                del self.meanings[key]
        self.examples = {key: each for key, each in self.examples.items() if each.given or each.level < level}
        self.values = {key: each for key, each in self.values.items() if each.given or each.level < level}
        self.conventions = {key: each for key, each in self.conventions.items() if each.level < level}
