"""Generates a course of notes with what real ones have: definitions, examples, what symlin skips, and a few slips.

Letters and numbers are drawn for each section, so that few formulas are the same. `<a|b>` is a, or with a slip b.
"""

import json
import random
import re
from itertools import count
from pathlib import Path
from string import Template

SLIPS = 0.08  # of the places where one can stand
FILLER = (
    "The samples on either side of the middle are weighted alike, which is what keeps the delay the same.",
    "We come back to this in the laboratory, where the same steps are taken with measured data.",
    "The plot shows the result on a logarithmic scale; note how slowly the side lobes fall off.",
    "It helps to draw the first few terms before trusting the general expression.",
    "Nothing here depends on the sampling rate, so we leave it out until the last chapter.",
)
# A title and its paragraphs. Those that start with = are displays, and ~...~ is inline mathematics.
TOPICS = {
    "Linear phase: Type I": (
        r"Let the filter have ~N~ taps, with ~h[n] = h[N-1-n]~ and ~N~ odd.",
        r"=H(z) = \sum_{n=0}^{N-1} h[n] z^{-n}",
        r"=H(z) = z^{-<(N-1)|N>} H(z^{-1})",
        r"=M = \frac{N-1}{2}",
        r"=H(e^{$j$w}) = e^{-$j$w M} \left( h[M] + 2\sum_{$k=<1|0>}^{M} h[M-$k] \cos($w $k) \right)",
    ),
    "Linear phase: Type IV": (
        r"Now the ~N~ taps are antisymmetric, and ~N~ is even.",
        r"=H(e^{$j$w}) = 2$j e^{-$j$w (N-1)/2} "
        r"\sum_{$k=0}^{N/2-1} h[$k] \<sin|cos>\left($w\left(\tfrac{N-1}{2}-$k\right)\right)",
        r"So ~H(1) = 0~, and a design can ask for ~|H(e^{$j${w}_c})| = 0.$p~ at the edge.",
    ),
    "A worked example": (
        r"=h[n] = $p\delta[n] + $q\delta[n-1] + $p\delta[n-2]",
        r"=H(z) = $p + $q z^{-1} <+|-> $p z^{-2}",
        r"=H(e^{$j$w}) = e^{-$j$w}\left($q + $twice\cos$w\right)",
        r"The gain at zero frequency is ~$p + $q + $p = $gain~.",
    ),
    "A recursion": (
        r"=y[n] = \frac{1}{$p} y[n-1] + $q x[n]",
        r"=H(z) = \frac{$q}{1 - \frac{1}{$p} z^{-1}}",
        r"The pole is at ~z = 1/$p~, and we try the input ~x[n] = \cos(0.$q n)~.",
    ),
    "Geometric signals": (
        r"=$x[n] = $a^n u[n-$p]",
        r"=$X(z) = \sum_{n=$p}^{\infty} $a^n z^{-n} = \frac{$a^{$p} z^{-$p}}{1 <-|+> $a z^{-1}}, \quad |z| > |$a|",
        r"We take ~$a = 0.$q~ in the plot.",
    ),
    "The transform pair": (
        r"=$X(e^{$j$w}) = \sum_{n=-\infty}^{\infty} $x[n] e^{-$j$w n}",
        r"=$x[n] = \frac{1}{2\pi}\int_{-\pi}^{\pi} $X(e^{$j$w}) e^{$j$w n} \, d$w",
        r"=$x[n-$p] \leftrightarrow e^{<-|+>$j $p$w} $X(e^{$j$w})",
    ),
    "The DFT": (
        r"=$X[k] = \sum_{n=0}^{N-1} $x[n] e^{-$j 2\pi k n/N}",
        r"With ~f_s = ${q}000~ and ~N = ${p}0~, the bins are ~\Delta f = f_s/N~ apart.",
        r"=w[n] = 0.5 - 0.5\cos\left(\frac{2\pi n}{N-1}\right)",
    ),
    "Sinusoids": (
        r"=\cos($p$w) = \frac{1}{2}\left(e^{$j $p$w} + e^{<-|+>$j $p$w}\right)",
        r"=$x(t) = $q\cos(2\pi f_0 t + \phi)",
        r"=$X(f) = \int_{-\infty}^{\infty} $x(t) e^{-$j 2\pi f t}\,dt",
        r"The power is ~P = $q^2/2~, and the period ~T_0 = 1/f_0~.",
    ),
    "Noise and least squares": (
        r"=\sigma^2 = E\{$x[n]^2\} - \mu^2",
        r"=\mathbf{R}\mathbf{h} = \mathbf{r}",
        r"=\mathrm{SNR} \approx 6.02 B + 1.76",
        r"=e[n] = d[n] - \sum_{$k=0}^{$p} c_$k $x[n-$k]",
        r"The step is ~\Delta = 2^{-$q}~.",
    ),
}


def section(rng: random.Random, *, tex: bool) -> list[str]:
    title, paragraphs = rng.choice(list(TOPICS.items()))
    p, q, x = rng.randint(2, 9), rng.randint(2, 99), rng.choice("xvsg")
    letters = {"j": rng.choice(("j ", "i ", r"\mathrm{j} ")), "w": rng.choice((r"\omega ", r"\Omega "))}
    letters |= {"k": rng.choice("kml"), "a": rng.choice("abr"), "x": x, "X": x.upper()}
    found = [rf"\section{{{title}}}" if tex else f"## {title}"]
    for each in paragraphs:
        text = re.sub(r"<([^<>|]*)\|([^<>|]*)>", lambda slip: slip[1 + (rng.random() < SLIPS)], each)
        text = Template(text).substitute(letters, p=p, q=q, twice=2 * p, gain=2 * p + q).replace("~", "$")
        display = f"\\begin{{equation}}\n{text[1:]}\n\\end{{equation}}" if tex else f"$${text[1:]}$$"
        found += [" ".join(rng.sample(FILLER, 2)), display if text[0] == "=" else text]
    return found


def chapter(sections: int, suffix: str, rng: random.Random) -> str:
    parts = ["\n\n".join(section(rng, tex=suffix == ".tex")) + "\n\n" for _ in range(sections)]
    if suffix != ".ipynb":
        return "".join(parts)
    cells = [{"cell_type": "markdown", "metadata": {}, "source": each.splitlines(True)} for each in parts]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}, indent=1)


def write_course(folder: Path, sections: int) -> Path:
    """A fifth goes into one long LaTeX file, which is returned, and the rest into short ones of three formats."""
    rng, book = random.Random(sections), folder / "book.tex"
    book.write_text(chapter(sections // 5, ".tex", rng))
    for number, _ in zip(count(1), range(sections // 5, sections, 10)):
        suffix = (".md", ".tex", ".ipynb")[number % 3]
        (folder / f"lecture{number:02}{suffix}").write_text(chapter(10, suffix, rng))
    return book
