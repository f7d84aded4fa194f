"""The exceptions that reach users."""


class SymlinError(Exception):
    """Bad input or usage. The message names the cause."""


class LimitError(SymlinError):
    """The input is past one of the limits in `symlin.model.limits`."""


class InternalError(SymlinError):
    """symlin contradicted itself, or could not prove a step of its own. Never a verdict on the user's input."""

    def __str__(self) -> str:
        return f"internal error, a fault of symlin's and not of the input: {super().__str__()}"
