"""What the peers share: JSON in, JSON out, and the timing method of timing.ts."""
import json
import sys
import time
from typing import Any, Callable, Optional


def read_input() -> dict[str, Any]:
    return json.load(sys.stdin)


def numbered(parameters: dict[str, float], stem: str) -> list[float]:
    return [parameters[f"{stem}{i}"] for i in (1, 2, 3)]


def best_seconds(run: Callable[[], float]) -> float:
    times = []
    for _ in range(20):
        began, calls = time.perf_counter(), 0
        while calls == 0 or time.perf_counter() - began < 0.2:
            run()
            calls += 1
        times.append((time.perf_counter() - began) / calls)
    return min(times)


def report(peer: str, answer: float, seconds: float, remark: Optional[str] = None) -> None:
    json.dump({"peer": peer, "answer": float(answer), "seconds": seconds, "remark": remark}, sys.stdout)
