"""Finds the statement after which a list in source code is not the filter: one that changes it, or builds on it."""

import re

from symlin.filters.reading.literals import Code
from symlin.filters.reading.taps import quoted
from symlin.model import limits

ASSIGNED = r"[ \t]*(?:<=|:=|<-|=)(?![=>])"
_PART = r"(?:\s*\[[^\]\n]*\]|\s*\([^)\n]*\))"
_LOOP = re.compile(r"\s*(?:(?:for|if|while) *\(.*?\)|(?:for|if) [^:]*:|[^(]*?\)(?= *[\w{]))? *\{? *")
_LITERAL = r"\s*(?:(?:np\.|numpy\.)?\w*(?:array|zeros)\(|c\(|'?[\[{])"
_METHODS = r"\.(?:append|extend|insert|reverse|pop|push_back|resize)\b"
_REARRANGES = r"::\s*-1|:\s*-1\s*[:\]]|\b(?:flip\w*|w?rev\w*|concatenate|[hv]stack|append|r_|horzcat|vertcat|cat)\b"
_OF_TAPS = re.compile(r"(?i)[hb]\d?|num\w*|\w*(?:tap|coef|kernel|fir)\w*")
# Functions that apply, measure or show a filter. What any other makes of a list may be the filter instead.
_USES = re.compile(
    r"(?i)filt|conv|corr|dot|freq|fft|delay|impz|root|zp|len|size|sum|m(?:ax|in)|abs|shape|numel|norm|polyval|tf|lti"
    r"|plot|stem|upfir|resample|array|range|enumerate|zip|print|format|^FIR"
)


def computed_instead(name: str, code: Code) -> str | None:
    """Words for a statement that computes what looks more like the filter than this list does."""
    if code.language not in (None, "python"):
        return None
    own = rf"(?<![\w.]){re.escape(name)}\b"
    for match in re.finditer(
        rf"(?m)(?:^|;)[ \t]*(?:([\w, \[\]]+?){ASSIGNED}\s*)?(?:\w+\.)*(\w+)\(([^;\n]*)", code.text
    ):
        limits.check_time()
        target, function, uses = match[1], match[2], len(re.findall(own, match[3]))
        known = _USES.search(function) and not re.match(r"fir(?:\d|win|pm|ls)|cfirpm|designfilt", function)
        if re.match(rf"\s*{own}\s*,\s*\[[^\]]*[\d.][ ,]+[-+.\d]", match[3]) and re.search("filt|freqz", function):
            what = f"gives {name} a denominator"
        elif target and (uses and not known or uses > 1 and "conv" in function):
            what = f"makes another list from {name}"
        elif target and _OF_TAPS.fullmatch(target) and not _OF_TAPS.fullmatch(name) and not (known or uses):
            what = f"computes {target}, which may be the filter"
        else:
            continue
        return f"{code.place(match.end(2))} {what}: {quoted(match[0].strip('; '))}"
    return None


def change_to(name: str, code: Code, start: int, *, by_element: bool = True) -> str | None:
    """Words for the first such statement from this offset on. With `by_element`, setting one tap is a change too."""
    own = rf"(?<![\w.]){re.escape(name)}\b"
    changes = [rf"{_PART}?\s*\.?[-+*/]=", rf"{ASSIGNED}(?!{_LITERAL}(?![^;\n]*{own}))", _METHODS]
    changed = re.compile(rf"{own}(?:{'|'.join(changes + [_PART + ASSIGNED] * by_element)})")
    for statement in re.compile(r"[^;\n]+").finditer(code.text, start):
        limits.check_time()
        if name not in statement[0]:
            continue
        text = _LOOP.sub("", statement[0], 1)
        assignment = re.match(rf"[\w\s*&]+(?P<element>{_PART})?{ASSIGNED}\s*(?P<value>.*)", text)
        builds = assignment and _builds_list(assignment["value"].strip(), own, of_element=bool(assignment["element"]))
        if changed.match(text) and by_element | bool(re.search(own, text[len(name) :])) or builds:
            verb = "changes" if changed.match(text) else "makes another list from"
            return f"{code.place(statement.start())} {verb} {name}: {quoted(statement[0])}"
    return None


def _builds_list(value: str, own: str, *, of_element: bool) -> bool:
    """A use such as filter(h, 1, x) leaves the filter as it is."""
    whole = rf"{own}(?! *[\[(][^:\])]*[\])]|\.)"
    copied = of_element and re.fullmatch(rf"-? *{own} *[\[(][^\[\]()]*[\])]", value)
    rearranged = re.search(own, value) and re.search(_REARRANGES, value) and not re.search("conv|filt|dot|freq", value)
    listed = re.match(rf"{_LITERAL}[^()]*{whole}", value)
    computed = re.match(rf"-?{whole}'? *\.?[-+*/&]|[\w.]+ *\.?\* *{whole}", value)
    return bool(copied or rearranged or listed or computed)
