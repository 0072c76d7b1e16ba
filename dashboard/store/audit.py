"""Who shared, changed or exported what: a line of JSON for each, with no cell and no link token."""

import json
from datetime import UTC, datetime
from pathlib import Path


class AuditLog:
    def __init__(self, path: Path) -> None:
        self.path = path

    def record(self, person: str | None, action: str, table: str, **details: object) -> None:
        """Appends one line, in a single write so that workers' lines do not mix."""
        line = {
            "at": datetime.now(UTC).isoformat(),
            "person": person,
            "action": action,
            "table": table,
        }
        with self.path.open("ab", buffering=0) as file:
            file.write(json.dumps(line | details, default=str).encode() + b"\n")
