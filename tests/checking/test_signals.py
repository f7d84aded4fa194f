"""Signals, transforms, infinite sums and the rest of a first course: each true formula, and its false twin."""

# ruff: noqa: E501

import pytest

from symlin import check

LOWPASS = r"\begin{cases} 1 & |\omega|<\omega_c \\ 0 & \omega_c<|\omega|\le\pi \end{cases}"
UPSAMPLED = r"y[n]=\begin{cases} x[n/L] & n = kL \\ 0 & \text{otherwise} \end{cases}"

# A formula, and a piece of it with the slip that makes it false.
PROVED = [
    (r"z = |z|e^{j\arg z}", ("{j", "{-j")),
    # pairs and operators
    (r"x[n-m] \leftrightarrow z^{-m}X(z)", ("{-m}", "{m}")),
    (r"z^{-2}V(z) \longleftrightarrow v[n-2]", ("n-2", "n+2")),
    (r"x[-n] \overset{\mathcal{F}}{\longleftrightarrow} X(e^{-j\omega})", ("{-j", "{j")),
    (r"x^*[n] \xleftrightarrow{DTFT} X^*(e^{-j\omega})", ("{-j", "{j")),
    (r"e^{j\omega_0 n}s(n) \Leftrightarrow S(\omega-\omega_0)", (r"-\omega_0", r"+\omega_0")),
    (r"y[n] = x[n] - x[n-1] \leftrightarrow Y(z) = (1-z^{-1})X(z)", ("(1-z", "(1+z")),
    (r"\mathcal{Z}\{n x[n]\} = -z\frac{dX(z)}{dz}", ("-z", "z")),
    (r"\mathcal{F}^{-1}\{e^{-j\omega m}X(e^{j\omega})\} = x[n-m]", ("n-m", "n+m")),
    (r"\mathcal{Z}^{-1}\{\frac{1}{1-az^{-1}}\} = a^n u[n]", ("u[n]", "u[n-1]")),
    (r"X(z) = \sum_{n=-\infty}^{\infty}x[n]z^{-n}", ("{-n}", "{n}")),
    (r"\sum_n |x[n]|^2 = \frac1{2\pi}\int_{-\pi}^{\pi}|X(e^{j\omega})|^2 d\omega", (r"{2\pi}", r"{\pi}")),
    (r"\sum_{k=0}^{K} a_k z^{-k} = a_0 + z^{-1}\sum_{k=0}^{K-1} a_{k+1} z^{-k}", ("+ z^{-1}", "+ ")),
    (r"a^n \leftrightarrow \frac{1}{1-az^{-1}}, \quad n \ge 0", (r"\ge 0", r"\ge 1")),
    (r"x[n/L] \leftrightarrow X(e^{j\omega L})", (r"\omega L", r"2\omega L")),
    (r"\operatorname{Im}\{x[n]\} \leftrightarrow \frac{1}{2j}[X(z) - X^*(z^*)]", ("2j", "2")),
    (r"w[n-1] \leftrightarrow e^{-j\omega}W(e^{j\omega})", ("{-j", "{j")),
    (r"\mathcal{Z}\{w(-n)\} = W(1/z)", ("1/z", "z^*")),
    (r"\delta[n-n_0] \leftrightarrow z^{-n_0}, \quad n_0 \ge 0", ("{-n_0}", "{n_0}")),
    # convolution
    (r"x[n]*y[n] \leftrightarrow X(z)Y(z)", ("Y(z)", "Y(1/z)")),
    (r"\mathcal{Z}\{(x*h)[n]\} = X(z)H(z)", ("H(z)", "H(-z)")),
    (r"x[n]*\delta[n-m] = x[n-m]", ("x[n-m]", "x[n+m]")),
    (r"x[n]*(y[n]*w[n]) = (x[n]*y[n])*w[n]", ("(x[n]", "(x[-n]")),
    (r"u[n]*u[n] = (n+1)u[n]", ("(n+1)", "n")),
    (r"\mathcal{F}\{x[n]y[n]\} = \frac{1}{2\pi} X(e^{j\omega}) * Y(e^{j\omega})", (r"{2\pi}", r"{\pi}")),
    # the DFT
    (r"X[k+N] = X[k]", ("k+N", "k+1")),
    (r"x[n] = \frac1N\sum_{k=0}^{N-1}X[k]W_N^{-kn}, \quad 0\le n\le N-1", (r"\frac1N", r"\frac2N")),
    (r"x[((n-m))_N] \leftrightarrow W_N^{km}X[k]", ("{km}", "{2km}")),
    (r"\mathrm{DFT}\{x[n - 1 \bmod N]\} = e^{-j2\pi k/N}X[k]", ("n - 1", "n - 2")),
    (r"x[n]\circledast y[n] \leftrightarrow X[k]Y[k]", ("Y[k]", "Y[N-k]")),
    (r"X[k+N/2] = \sum_{m=0}^{N/2-1} x[2m] W_{N/2}^{mk} - W_N^k \sum_{m=0}^{N/2-1} x[2m+1] W_{N/2}^{mk}", ("} - W", "} + W")),
    (r"W_N^{k+N/2} = -W_N^k", ("-W", "W")),
    (r"\cos 60^\circ = \sin 30°", ("30", "60")),
    # what is said of a signal
    (r"X(e^{j\omega}) = X(e^{-j\omega}), \quad x[n]=x[-n]", ("=x[-n]", "=-x[-n]")),
    (r"X^*(e^{j\omega}) = X(e^{j\omega}) \text{ if } x[n]=x^*[-n]", ("x^*", "-x^*")),
    (r"\sum_{n=0}^\infty x[n]z^{-n} = X(z), \quad x \text{ causal}", ("{-n}", "{n}")),
    # infinite sums
    (r"r^n\cos(\omega_0 n)u[n] \leftrightarrow \frac{1-r\cos(\omega_0)z^{-1}}{1-2r\cos(\omega_0)z^{-1}+r^2z^{-2}}, \quad |z|>r>0", ("1-2r", "1-r")),
    (r"0.99^{|n|} \leftrightarrow \frac{1}{1-0.99z^{-1}} - \frac{1}{1-z^{-1}/0.99}", ("} - ", "} + ")),
    (r"u[n]-u[n-N] \leftrightarrow \frac{1-z^{-N}}{1-z^{-1}}", ("{-N}", "{1-N}")),
    (r"\sum_{n=0}^{\infty} e^{-\alpha n} = \frac{1}{1-e^{-\alpha}}", ("1-e", "1+e")),
    (r"\sum_{n=0}^{\infty} \alpha(1-\alpha)^n = 1, \quad 0<\alpha<1", ("= 1", "= 2")),
    (r"\sum_{n=-\infty}^{\infty}\sum_{k=-\infty}^{n} x[k]z^{-n} = \frac{X(z)}{1-z^{-1}}", ("^{n} x", "^{n-1} x")),
    (r"\lim_{N\to\infty}\sum_{n=0}^{N-1}a^n = \frac1{1-a}, \quad |a|<1", ("1-a", "1+a")),
    # binomials
    (r"\sum_{k=0}^{N}\binom{N}{k}z^{-k} = (1+z^{-1})^N", ("k=0", "k=1")),
    (r"\sum_{k=1}^{n}k{n \choose k} = n2^{n-1}", ("n-1", "n")),
    (r"\sum_{k=0}^{n}\frac{n!}{k!(n-k)!}p^k(1-p)^{n-k} = 1", ("1-p", "1+p")),
    (r"\binom{n}{k} = \binom{n-1}{k-1}+\binom{n-1}{k}", ("}+", "}-")),
    (r"\sum_{k=0}^{n}(-1)^k\binom{n}{k} = \delta[n]", (r"\delta[n]", "0")),
    (r"(1+e^{-j\omega})^N = e^{-j\omega N/2}2^N\cos^N(\omega/2)", ("cos", "sin")),
    # a symbolic M, and roots of unity
    (r"\sum_n x[nM]e^{-j\omega n} = \frac1M\sum_{k=0}^{M-1}X(e^{j(\omega-2\pi k)/M})", ("k=0", "k=1")),
    (r"X(z) = \sum_{k=0}^{M-1}z^{-k}\sum_n x[nM+k]z^{-nM}", ("nM+k", "nM-k")),
    (r"\sum_{k=0}^{N-1}e^{j2\pi kn/N} = N\sum_{m=-\infty}^{\infty}\delta[n-mN]", ("n-mN", "n-2mN")),
    (r"\sum_{k=0}^{N-1}e^{j2\pi kn/N} = \begin{cases} N & n = 0, \pm N, \pm 2N, \ldots \\ 0 & \text{otherwise} \end{cases}", ("} N &", "} 1 &")),
    # cases on a frequency
    (r"\frac{\sin(0.6\pi n) - \sin(0.2\pi n)}{\pi n} \leftrightarrow \begin{cases} 1 & 0.2\pi < |\omega| < 0.6\pi \\ 0 & \text{otherwise} \end{cases}", (r"\end{cases}", r"\end{cases}, \quad n \ge 0")),
    (r"\frac{\sin^2(\pi n/4)}{\pi^2 n^2} \leftrightarrow \begin{cases} \frac14 - \frac{|\omega|}{2\pi} & |\omega| < \pi/2 \\ 0 & \text{otherwise} \end{cases}", (r"\frac14", r"\frac12")),
    (r"\delta[n] - \frac{\sin\omega_c n}{\pi n} \leftrightarrow \begin{cases} 0 & |\omega| < \omega_c \\ 1 & \text{otherwise} \end{cases}", (r"\delta[n] ", "")),
    (r"(-1)^n\frac{\sin(\pi n/4)}{\pi n} \leftrightarrow \begin{cases} 1 & |\omega - \pi| < \pi/4 \\ 0 & \text{otherwise} \end{cases}, \quad 0 \le \omega < 2\pi", ("(-1)^n", "")),
    (r"\frac{\cos\pi n}{n} \leftrightarrow j\omega, \quad |\omega| < \pi", (r"j\omega", r"j\omega + 1")),
    (rf"\frac{{\sin(\omega_c n)}}{{\pi n}} \leftrightarrow {LOWPASS}", (r"{\pi n}", "{n}")),
    (r"\frac1{2\pi}\int_{-\pi}^{\pi} -j\operatorname{sgn}(\omega)e^{j\omega n}d\omega = \frac{1-\cos\pi n}{\pi n}", ("-j", "j")),
    (r"\int_{-\pi}^{\pi}|\omega|\,d\omega = \pi^2", (r"\pi^2", "0")),
    (r"\sum_{n=0}^{N-1}e^{-j\omega n} = \begin{cases} N & \omega = 2\pi k \\ \frac{1-e^{-j\omega N}}{1-e^{-j\omega}} & \text{otherwise} \end{cases}", ("} N &", "} N+1 &")),
    (r"\frac1{2\pi}\int_{-\pi}^{\pi}\cos\omega\, e^{j\omega n}d\omega = \begin{cases} 1/2 & n = \pm 1 \\ 0 & \text{otherwise} \end{cases}", (r"\pm ", "")),
    # plain inequalities
    (r"|H(e^{j\omega})|^2 \ge 0", (r"\ge 0", r"\ge 2")),
    (r"n < n + 1", ("+ 1", "+ 0")),
]  # fmt: skip

TESTED = [
    (r"|H(e^{j\omega})| \le \sum_n |h[n]|", (r"\le", "<")),
    (r"|\sin\omega| \le |\omega|", (r"|\omega|", r"0.99|\omega|")),
    (r"20\log_{10}|X(e^{j\omega})| = 10\log_{10}|X(e^{j\omega})|^2", ("20", "10")),
    (r"\ln(ab) = \ln a + \ln b", ("+", "-")),
    (r"\angle(X(e^{j\omega})Y(e^{j\omega})) = \angle X(e^{j\omega}) + \angle Y(e^{j\omega})", ("+", "-")),
    (r"\lim_{\omega\to0}\frac{\sin(N\omega/2)}{\sin(\omega/2)} = N", ("= N", "= 1")),
    (r"\lim_{z\to\infty}X(z) = x[0], \quad x \text{ causal}", ("x[0]", "x[1]")),
    (r"\lim_{n\to\infty}(1 + a^n) = 1, \quad |a|<1", ("= 1", "= 2")),
    (r"\sum_{n=1}^\infty \frac1{n^2} = \frac{\pi^2}{6}", ("{6}", "{8}")),
    (r"\sum_{n=0}^\infty \frac{(-1)^n}{2n+1} = \frac{\pi}{4}", ("{4}", "{3}")),
    (r"\sum_{n=0}^\infty \frac{x^n}{n!} = e^x", ("n=0", "n=1")),
    (r"\sum_{k=0}^{n}\binom{n}{k}^2 = \binom{2n}{n}", ("{2n}", "{2n+1}")),
    (r"\int_0^\pi |\cos\omega| d\omega = 2", ("= 2", "= 0")),
    (r"\int_0^\pi \frac{\sin(5\omega/2)}{\sin(\omega/2)} d\omega = \pi", (r"= \pi", r"= 5\pi")),
    (r"\prod_{k=0}^{N-1}(z - e^{j2\pi k/N}) = z^N - 1", ("- 1", "+ 1")),
]  # fmt: skip


@pytest.mark.parametrize(
    ("formula", "slip", "status"),
    [*((*each, "proved") for each in PROVED), *((*each, "tested") for each in TESTED)],
    ids=[formula for formula, _ in PROVED + TESTED],
)
def test_a_true_formula_holds_and_its_twin_is_refuted(formula, slip, status):
    found = check(formula)
    assert found.status == status, found.message
    assert slip[0] in formula
    twin = check(formula.replace(*slip, 1))
    assert twin.status == "refuted", twin.message


def test_a_counterexample_raises_no_zero_to_a_power():
    found = check(r"2a^n u[n] \leftrightarrow \frac{1}{1-a/z}, \quad |z| > |a|")
    assert (found.status, "a = 0" in found.message) == ("refuted", False)


def test_a_defined_sequence_has_transforms():
    assert [check(f"Y(z) = X(z^{{{power}}})", let=UPSAMPLED).status for power in ("L", "-L")] == ["proved", "refuted"]
    assert check(r"H(z) = \frac1{1-az^{-1}}", let="h[n]=a^n u[n]").message.endswith("|z| > |a|")


@pytest.mark.parametrize("formula", [r"x[-n] \leftrightarrow X^*(e^{j\omega})", "X[N-k] = X^*[k]"])
def test_it_says_where_a_signal_must_be_real(formula):
    assert check(formula).message == "holds for all real signals x of finite support; the proof needs x to be real"
    assert check(formula + r", \quad x \text{ complex}").status == "refuted"


@pytest.mark.parametrize(
    ("region", "status", "words"),
    [
        ("", "proved", "region of convergence, |z| > 1/2"),
        ("|z| > 3", "proved", "where |z| > 3"),
        ("|z| < 1/2", "refuted", "diverges"),
        ("|z| > 1/4", "refuted", "it converges where |z| > 1/2"),
        (r"|z| \ge 1/2", "skipped", "do not keep it within its region of convergence, which is |z| > 1/2"),
        ("|z| > 0.499", "refuted", "diverges"),
        (r"z \ne 0", "skipped", "do not keep it within"),
    ],
)
def test_a_stated_region_is_held_to_that_of_convergence(region, status, words):
    found = check(r"2^{-n}u[n] \leftrightarrow \frac{1}{1-z^{-1}/2}", assume=[region] if region else [])
    assert (found.status, words in found.message) == (status, True), found.message


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("H(z) = Y(z)/X(z)", "not defined"),
        ("x_e[n] = x_e[-n]", "not defined"),
        (r"\mathcal{Z}\{x[n+1]\} = zX(z) - zx[0]", "one-sided"),
        (r"\sum_{n=0}^{M} w[n]z^{-n} = W(z)", "zero outside the range of its sum"),
        (r"x[n-1] \leftrightarrow e^{-j2\pi k/N}X[k]", "repeating"),
        (r"\sum_{n=0}^\infty e^{-j\omega n} = \frac{1}{1-e^{-j\omega}}", "do not fall"),
        (r"\int_{-\infty}^{\infty} x(t)e^{-j\omega t}dt = X(j\omega)", "continuous time"),
        (r"x(t)*h(t) \leftrightarrow X(s)H(s)", "continuous time"),
        (r"1 \leftrightarrow 2\pi\delta(\omega)", "distribution"),
        (r"x[n] * y[n] \leftrightarrow X[k]Y[k]", "circular"),
        (
            r"\frac{\sin n}{\pi n} \leftrightarrow \begin{cases} 1 & |\omega| < 1 \\ 0 & 1 < |\omega| < 2\pi \end{cases}",
            "one period",
        ),
        (r"x[n] \star y[n] = \sum_k x[k] y[n+k]", "correlation"),
        (r"2\frac12 = 5/2", "their sum"),
        (r"H(1/2) = H(-1)", "cycles a sample"),
        (r"\mathrm{IDFT}\{X[k]\} = x[k]", "n for the time"),
        (r"E\{x[n]\} = 0", "statistics"),
        (r"20\log_{10}(1/2) = -6\text{ dB}", "rounded"),
    ],
)
def test_what_may_be_meant_otherwise_is_skipped_with_the_reason(formula, words):
    found = check(formula)
    assert (found.status, words in found.message) == ("skipped", True), found.message
