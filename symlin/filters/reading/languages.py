"""Tells the language of a text, and takes out its comments. Line numbers stay as they are."""

import re

from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, String

from symlin.model import limits

_SIGNS = {
    "vhdl": r"(?i:\b(?:constant|signal)\s+\w+\s*:[^;=]{1,200}:=)",
    "systemverilog": r"\d'[sS]?[bodhBODH][\da-fA-F]|\bend(?:module|case)\b|\b(?:localparam|assign)\b[^;\n]{1,200}=",
    "cpp": r"^[ \t]*#[ \t]*(?:define|include)\b|\bstd::|\b(?:float|double|short|int|long|char|\w+_t) +\w+ *\[",
    "python": r"^(?:import \w|from [\w.]+ import )",
}
_ANY_COMMENT = re.compile(
    r"/\*.*?(?:\*/|\Z)|\"\"\".*?(?:\"\"\"|\Z)|\'\'\'.*?(?:\'\'\'|\Z)|^[ \t]*%\{[ \t]*$.*?(?:%\}|\Z)"
    # What only looks like a comment: a string, a spreadsheet's error or percentage, and C's directives.
    r"|(?P<kept>\"[^\"\n]*\"|\#(?:N/A|[A-Z/0]+[!?]|\#\#+(?=[,;]|$)(?<=[,;]\#\#\#))|(?<=\d)%(?=[,;\t\"]|$)"
    r"|\#(?:if|ifdef|ifndef|else|elif|include|[ \t]*define)\b)"
    r"|(?://|\#|%|(?<![-|:])--(?=[ \t]|-*+[ \t]*$)|^[ \t]*!|^[ \t]*;(?=[^\n]*[^\W\d_]{2}))[^\n]*",
    re.DOTALL | re.MULTILINE,
)


def without_comments(text: str, name: str) -> tuple[str, str | None]:
    """And its language, if that is one of those whose comments differ from the usual ones."""
    bare = _ANY_COMMENT.sub(lambda match: match["kept"] or _blank(match[0]), text)
    signs = (language for language, sign in _SIGNS.items() if re.search(sign, bare, re.MULTILINE))
    language = next(signs, "python" if name.endswith(".py") else None)
    if language is None:
        return bare, None
    kept = []
    for _, kind, piece in get_lexer_by_name(language).get_tokens_unprocessed(text + "\n"):
        limits.check_time()
        remark = kind in Comment and kind not in Comment.Preproc and kind not in Comment.PreprocFile
        kept.append(
            _blank(piece)
            if remark
            else re.sub(r"[^\"'\n]", "~", piece)
            if kind in String and language in ("cpp", "python")
            else piece
        )
    return "".join(kept), language


def _blank(comment: str) -> str:
    return " " + "\n" * comment.count("\n")
