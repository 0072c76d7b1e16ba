"""How a calculated column names other columns: by name for people, and by key in the log."""

import re
from collections.abc import Callable

_NAME = r"(?:'.|[^\[\]'])+"
_REFERENCE = re.compile(rf'"(?:[^"]|"")*"|\[@?\[({_NAME})\]\]|\[@?({_NAME})\]')


def _rewritten(formula: str, write: Callable[[str, bool], str]) -> str:
    """The formula with each reference replaced by `write(name, has_at)`. The @ means this row."""

    def replacement(found: re.Match[str]) -> str:
        name = found[1] or found[2]
        return write(re.sub("'(.)", r"\1", name), found[0][1] == "@") if name else found[0]

    return _REFERENCE.sub(replacement, formula)


def keyed(formula: str, key_of: Callable[[str], str], as_typed: bool = False) -> str:
    """The formula with keys in place of names. Each reference gets an @, unless `as_typed`."""
    return _rewritten(formula, lambda name, at: f"[{'@' * (at or not as_typed)}{key_of(name)}]")


def named(formula: str, name_of: Callable[[str], str]) -> str:
    return _rewritten(formula, lambda key, _: reference_to(name_of(key)))


def reference_to(name: str) -> str:
    escaped = re.sub(r"['\[\]#]", r"'\g<0>", name)
    return f"[@{name}]" if re.fullmatch(r"\w+", name) else f"[@[{escaped}]]"


def keys_in(formula: str) -> list[str]:
    return [found[2] for found in _REFERENCE.finditer(formula) if found[2]]
