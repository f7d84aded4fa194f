"""The second pass: a section's conventions are those under which most of its formulas hold.

Books differ on whether a letter is the length or the order, on the sign of an amplitude, and on the sign and the scale
of a DFT. Each formula that holds under some of these and not under others has a vote.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache

from symlin.checking.scope.sites import Site, Step
from symlin.checking.verdict.bench import Bench
from symlin.checking.verdict.readings import Custom, amplitude_factors, first_scene, sizes_for
from symlin.checking.verdict.trial import Trial
from symlin.latex.links import Link, Reading
from symlin.latex.reading.scene import Alternative, Scene
from symlin.latex.scope import Size
from symlin.model import limits
from symlin.model.errors import SymlinError

Option = tuple[str, Hashable]  # a topic, and one way to settle it
_OF_THE_DFT = ("twiddle", "scale")
_LEAST = 2  # votes that settle a topic


@dataclass
class Ballot:
    """What one formula shows of the conventions."""

    standard: bool = False  # it holds with the usual transforms
    votes: dict[Option, set[str]] = field(default_factory=dict)  # the spelling of each link that holds so
    stated: set[Option] = field(default_factory=set)


def ballot_of(site: Site, bench: Bench) -> Ballot:
    ballot = Ballot()
    with suppress(SymlinError, RecursionError), limits.time_limit():
        for step in () if site.settings.literal else site.steps:
            for link in step.links:
                _poll(site, step, link, bench, ballot)
    return ballot


def _poll(site: Site, step: Step, link: Link, bench: Bench, ballot: Ballot) -> None:
    trial = bench.poll(site, link)
    reading = trial.first_reading(link)
    if isinstance(reading, Reading) and reading.usage.unknown and reading.usage.amplitude:
        *_, trial = trial, *bench.trials(site, step, link).near
        reading = trial.first_reading(link)
    if not isinstance(reading, Reading) or reading.usage.unknown or reading.leaves_left_side_open:
        return
    first = first_scene([link], trial.scope, trial.custom)
    if reading.usage.transformed and reading.view.left != reading.view.right and _seems_to_hold(trial, link, first):
        ballot.standard = True
    for rivals in _rivals(trial, link, reading, first):
        held = [option for option, scene in rivals.items() if _seems_to_hold(trial, link, scene)]
        for option in rivals if 0 < len(held) < len(rivals) else ():
            ballot.votes.setdefault(option, set()).update([link.left.spelling + link.right.spelling] * (option in held))
            if option[0] in _OF_THE_DFT and option[1] is None or isinstance(option[1], Size) and option[1].origin:
                ballot.stated.add(option)


class Conventions:
    def __init__(self, ballots: Iterable[tuple[Site, Ballot]]) -> None:
        self._votes: dict[Option, set[tuple[int, str]]] = defaultdict(set)  # the section and the spelling of each link
        self._stated: set[Option] = set()
        self._standard: set[int] = set()  # the ranks of formulas that hold with the usual transforms
        for site, ballot in ballots:
            self._standard.update([site.rank] * ballot.standard)
            self._stated |= ballot.stated
            for option, spellings in ballot.votes.items():
                self._votes[option] |= {(site.section, each) for each in spellings}
        self._settled = cache(self._settle)

    def at(self, site: Site) -> Custom:
        return Custom() if site.settings.literal else self._settled(site.section)

    def is_standard(self, site: Site) -> bool:
        """Whether another formula shows that the text's transforms are the usual ones."""
        return len(self._standard) > (site.rank in self._standard)

    def _settle(self, section: int) -> Custom:
        beaten: list[Option] = []
        adopted = set()
        for topic in {topic for topic, _ in self._votes}:
            options = [option for option in self._votes if option[0] == topic]
            regions = [section] if topic.startswith("size") else [section, None]
            if winners := next(filter(None, (self._winners(options, region) for region in regions)), None):
                # A text may show a second form of the DFT beside its own. That takes both halves of a pair.
                shown = [each for each in options if topic in _OF_THE_DFT and self._count(each, section) >= _LEAST]
                beaten += [option for option in options if option not in winners + shown]
                adopted |= {way for _, way in winners if isinstance(way, Alternative) and len({*winners, *shown}) == 1}
        return Custom(
            frozenset(way for _, way in beaten if isinstance(way, Size)),
            frozenset(way for topic, way in beaten if topic == "factor"),
            frozenset(way for _, way in beaten if isinstance(way, Alternative)),
            frozenset(adopted),
        )

    def _count(self, option: Option, section: int | None) -> int:
        return sum(section in (None, at) for at, _ in self._votes[option])

    def _winners(self, options: list[Option], section: int | None) -> list[Option]:
        """What the text states, or what is usual, has a vote too, but loses a tie."""
        counts = {each: self._count(each, section) for each in options}
        scores = {each: (count + (each in self._stated), count) for each, count in counts.items()}
        best = max(scores.values())
        return [each for each in options if scores[each] == best] if best[0] >= _LEAST else []


def _rivals(trial: Trial, link: Link, reading: Reading, first: Scene) -> Iterator[dict[Option, Scene]]:
    """For each topic on which the link depends, a scene for each way to settle it."""
    sizes = [each for each in sizes_for([link], trial.scope, trial.custom) if each.name == first.size.name]
    if reading.has_taps and sizes[1:]:
        yield {(f"size {size.name}", size): replace(first, size=size) for size in sizes}
    if (factors := amplitude_factors([link], [reading], trial.scope))[1:]:
        yield {("factor", factor): replace(first, factor=factor) for factor in factors}
    rooted = any(tree.text in ("W", "w") and tree.sup for side in (link.left, link.right) for tree in side.walk())
    for topic in () if rooted else _OF_THE_DFT:  # the text may give W its own sign
        if offered := [each for each in reading.usage.alternatives if each.topic.startswith(topic)]:
            yield {(topic, None): first} | {
                (topic, each): replace(first, alternatives=frozenset({each})) for each in offered
            }


def _seems_to_hold(trial: Trial, link: Link, scene: Scene) -> bool:
    readings = (reading for kind in trial.expected.likely for reading in trial.read([link], scene, kind))
    return any(not any(map(trial.oracle.glance_refutes, each.claims)) for each in readings)
