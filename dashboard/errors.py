"""The one exception that is meant to be read by a person."""


class InputError(Exception):
    """Something a person gave us cannot be used. The message is one line that names the cause."""

    def __init__(self, message: str) -> None:
        super().__init__(" ".join(message.split()))
