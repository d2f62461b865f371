"""What dispatchers enter on a busy day, through the API. Each write can say afterwards whether it was kept."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from random import Random, choices
from string import ascii_lowercase
from typing import Any

from bench.client import Answer, Client


@dataclass(frozen=True)
class Written:
    answer: Answer
    is_kept: Callable[[Client], bool]


def _word() -> str:
    return "".join(choices(ascii_lowercase, k=10)).title()


def new_start(client: Client, facts: dict[str, Any], turn: int) -> Written:
    chance, name = Random(turn), _word()
    center, unit, latitude, longitude = chance.choice(facts["places"])
    start = {
        "name": name,
        "category": "WF",
        "protecting_unit": unit,
        "center": center,
        "discovered_at": datetime.now(UTC).isoformat(),
        "latitude": round(latitude + chance.uniform(-0.9, 0.9), 5),
        "longitude": round(longitude + chance.uniform(-0.9, 0.9), 5),
        "acres": 0.1,
        "fuel_group": "grass",
    }
    answer = client.send("POST", "/api/v1/incidents/", start)
    path = f"/api/v1/incidents/{answer.json.get('id')}/"
    return Written(answer, lambda reader: reader.get(path).json.get("name") == name)


def log_entry(client: Client, facts: dict[str, Any], turn: int) -> Written:
    path, text = f"/api/v1/incidents/{_large_fire(facts, turn)}/log/", _word()
    answer = client.send("POST", path, {"text": text})
    return Written(answer, lambda reader: _listed(reader, path, "text").count(text) == 1)


def new_size(client: Client, facts: dict[str, Any], turn: int) -> Written:
    """The fire is read first, for its version. Only the write is timed."""
    path = f"/api/v1/incidents/{_large_fire(facts, turn)}/"
    fire = client.get(path)
    acres = round(fire.json["acres"] + 10.01, 2)  # so that no earlier reading is the same
    answer = client.send("PATCH", path, {"acres": acres}, {"If-Match": fire.etag})
    return Written(answer, lambda reader: _listed(reader, f"{path}acres/", "acres").count(acres) == 1)


def order(client: Client, facts: dict[str, Any], turn: int) -> Written:
    fire = _large_fire(facts, turn)
    answer = client.send("POST", "/api/v1/requests/", {"incident": fire, "type": "ENG3"})
    path = f"/api/v1/requests/{answer.json.get('id')}/"
    return Written(answer, lambda reader: reader.get(path).json.get("incident") == fire)


def next_write(client: Client, facts: dict[str, Any], turn: int) -> Written:
    """Of every ten, one is a new start, two are sizes, three are orders and four are log entries."""
    in_turn = (new_start, log_entry, order, new_size, log_entry, order, log_entry, new_size, order, log_entry)
    return in_turn[turn % len(in_turn)](client, facts, turn)


def _large_fire(facts: dict[str, Any], turn: int) -> int:
    return int(facts["large_fires"][(turn + turn // 10) % len(facts["large_fires"])])


def _listed(reader: Client, path: str, field: str) -> list[Any]:
    return [row[field] for row in reader.get(f"{path}?page_size=1000").json["results"]]
