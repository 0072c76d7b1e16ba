"""The exceptions that are meant to be read by a person."""


class InputError(Exception):
    """Something a person gave us cannot be used. The message is one line that names the cause."""

    def __init__(self, message: str) -> None:
        super().__init__(" ".join(message.split()))


class Refused(InputError):
    """The caller may not see or do this."""


class NeedsSignIn(Refused):
    def __init__(self) -> None:
        super().__init__("Sign in to see this.")


class Unanswered(Exception):
    """Not an `InputError`: the view is sound, and must not be pruned for it."""


class Stopped(Unanswered):
    def __init__(self) -> None:
        super().__init__("Stopped.")
