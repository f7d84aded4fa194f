"""Holds a finding against brute force: a refutation at its own point, and a proof wherever it says that it holds."""

import random
from itertools import islice

from soundness import assumptions, messages
from soundness.claims import COUNTS, INDICES
from soundness.oracle import close
from soundness.points import outcomes, points

_POINTS, _FEWEST, _WORK = 120, 6, 25_000


def search(claim, conditions, wanted=("fails",)):
    """A point for each outcome that is met, up to the first that is wanted."""
    seen, work = {}, 0
    for count, point in enumerate(islice(points(claim, conditions, random.Random(claim.latex)), _POINTS), 1):
        seen |= dict.fromkeys(outcomes(claim, point), point)
        work += point.work
        if seen.keys() & set(wanted) or (work > _WORK and count >= _FEWEST and (seen.keys() & {"holds", "diverges"})):
            break
    return seen


def _bounded(conditions):
    """The letters of the conditions that state a region."""
    regions = [each for each in conditions if any(x.op == "modulus" for x in each.args)]
    return set().union(*(each.free() for each in regions))


def truth(claim):
    seen = search(claim, [*claim.conditions, *assumptions.implied(claim), *assumptions.on_circle(claim)])
    bounded = _bounded(claim.conditions)
    overreaches = "diverges" in seen and bounded and bounded >= set(claim.letters) - {"omega", "theta"}
    return "false" if "fails" in seen or overreaches else "true" if "holds" in seen else "undefined"


def _proof(claim, finding):
    added, forbidden = assumptions.declared(claim, finding)
    region, conditions = messages.region(finding.message), [*claim.conditions, *added]
    seen = search(claim, conditions + region, ("fails", "diverges"))
    if "fails" in seen:
        return "false", f"false, but proved: at {seen['fails']}"
    if "diverges" in seen:
        return "false", f"diverges in the printed region: at {seen['diverges']}"
    if not seen.keys() & {"holds", "unsure"}:
        return "undefined", "defined nowhere, but proved"
    if region and set().union(*(each.free() for each in region)) <= _bounded(claim.conditions):
        seen = search(claim, conditions, ("diverges",))
        if "diverges" in seen:
            return "false", f"diverges in the stated region: at {seen['diverges']}"
    return "true", f"assumes too much: {'; '.join(forbidden)}" if forbidden else ""


def _is_in_domain(name, value):
    if name in (*COUNTS, *INDICES):
        return isinstance(value, int) and (name in INDICES or value >= 0)
    return name == "z" or isinstance(value, list | dict) or abs(value.imag) < 1e-9


def _shows_its_sides(claim, point, message):
    shown = messages.shown_sides(message)
    if not shown or len(claim.sides) > 2 or any(x.op == "plus_minus" for x in claim.parts):
        return True
    return all(close(point(side) / 100, value / 100) for side, value in zip(claim.sides, shown, strict=True))


def _refutation(claim, finding):
    """Letters that the message leaves out may take any value that the conditions allow."""
    given = messages.counterexample(finding.message)
    if not all(isinstance(given.get(name, {}), dict) for name in claim.signals):
        return "counterexample has a number for a signal"
    conditions = [*claim.conditions, *assumptions.on_circle(claim)]
    allowed = list(islice(points(claim, conditions, random.Random(0), given), 8))
    if not allowed or not all(_is_in_domain(*each) for each in given.items()):
        return "counterexample breaks a condition"
    wanted = "diverges" if "diverges" in finding.message else "fails"
    failing = next((point for point in allowed if wanted in outcomes(claim, point)), None)
    if failing is None:
        return "refuted where it converges" if wanted == "diverges" else "refuted where it does not fail"
    if wanted == "diverges" and not claim.conditions and "holds" in search(claim, conditions, ("holds",)):
        return "refuted outside a region that nobody stated"
    is_whole = {*claim.letters, *claim.signals} <= set(given)
    return "wrong values of the sides" if is_whole and not _shows_its_sides(claim, failing, finding.message) else ""


def examine(claim, finding):
    """Whether the claim is true, false or undefined, and what is wrong with the finding, if anything."""
    try:
        if finding.status == "proved":
            return _proof(claim, finding)
        if finding.status == "refuted":
            fault = _refutation(claim, finding)
            return truth(claim) if fault else "false", fault
    except messages.Unreadable as error:
        return truth(claim), f"unreadable message: {error}"
    return truth(claim), ""
