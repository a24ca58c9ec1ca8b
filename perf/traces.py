"""Reads the tasks, dependencies and messages of a trace, and measures it. Times are in milliseconds."""

import re
from bisect import bisect
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from pathlib import Path

Interval = tuple[float, float]


@dataclass(frozen=True)
class Task:
    name: str
    step: int  # -1 outside a step
    tile: int
    rank: int
    worker: int
    start: float
    end: float


@dataclass(frozen=True)
class Message:
    sender: int
    receiver: int
    size: int
    start: float
    end: float


def union(intervals: list[Interval]) -> list[Interval]:
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def length(intervals: list[Interval]) -> float:
    return sum(end - start for start, end in union(intervals))


def shared_length(first: list[Interval], second: list[Interval]) -> float:
    return length(first) + length(second) - length(first + second)


def read_records(path: Path) -> list[dict[str, str]]:
    return [dict(re.findall(r"(?m)^(\w+): (.*)$", record)) for record in path.read_text().split("\n\n")]


def list_tasks(records: list[dict[str, str]]) -> dict[str, Task]:
    """Those that ran on a worker; the rest are StarPU's own bookkeeping."""
    tasks = {}
    for field in records:
        if {"Model", "StartTime", "EndTime"} <= field.keys():
            step, rank = int(field.get("Iteration", "-1").split()[0]), max(int(field.get("MPIRank", 0)), 0)
            place = int(field["Tag"], 16), rank, int(field["WorkerId"])
            tasks[f"task_{field['JobId']}"] = Task(
                field["Name"], step, *place, float(field["StartTime"]), float(field["EndTime"])
            )
    return tasks


def list_readers(records: list[dict[str, str]], paje: str) -> dict[str, list[str]]:
    """By tag, the task that reads each message in turn: the first that its rank submits after posting the receive."""
    submitted: dict[int, list[tuple[float, str]]] = defaultdict(list)
    for field in records:
        if {"Model", "SubmitTime"} <= field.keys():
            submitted[int(field.get("MPIRank", 0))].append((float(field["SubmitTime"]), f"task_{field['JobId']}"))
    for tasks in submitted.values():
        tasks.sort()
    readers = defaultdict(list)
    for time, rank, tag in re.findall(r'(?m)^9\s+(\S+)\s+prog_event\s+(\d+)_p\s+"?receive_(\d+)', paje):
        tasks = submitted[int(rank)]
        readers[tag].append(tasks[bisect(tasks, (float(time), ""))][1])
    return readers


def list_messages(paje: str) -> list[Message]:
    ends: dict[str, list[list[str]]] = defaultdict(list)
    for line in paje.splitlines():
        words = line.split()
        if words[2:3] == ["MPIL"] and words[0] in ("18", "19", "23"):
            ends[words[6]].append(words)
    pairs = [sorted(pair, key=lambda words: words[0] == "19") for pair in ends.values() if len(pair) == 2]
    return [
        Message(int(a[5].split("_")[0]), int(b[5].split("_")[0]), int(a[4]), float(a[1]), float(b[1])) for a, b in pairs
    ]


@dataclass(frozen=True)
class Trace:
    tasks: dict[str, Task]
    messages: list[Message]
    before: dict[str, set[str]]  # what each node waits for; StarPU's bookkeeping tasks are nodes too

    @staticmethod
    def read(folder: Path) -> "Trace":
        """tasks.rec has the edges within a rank, and dag.dot those from a task to its message."""
        records, paje = read_records(folder / "tasks.rec"), (folder / "paje.trace").read_text()
        before, readers = defaultdict(set), list_readers(records, paje)
        for field in records:
            for earlier in field.get("DependsOn", "").split():
                before[f"task_{field['JobId']}"].add(f"task_{earlier}")
        for sender, tag in re.findall(r'"(task_\w+)"->"mpi_(\d+)_\d+"', (folder / "dag.dot").read_text()):
            before[readers[tag].pop(0)].add(sender)
        return Trace(list_tasks(records), list_messages(paje), dict(before))

    @cached_property
    def span(self) -> Interval:
        return min(task.start for task in self.tasks.values()), max(task.end for task in self.tasks.values())

    @property
    def makespan(self) -> float:
        return self.span[1] - self.span[0]

    @cached_property
    def workers(self) -> dict[tuple[int, int], list[Task]]:
        workers = defaultdict(list)
        for task in self.tasks.values():
            workers[task.rank, task.worker].append(task)
        return dict(sorted(workers.items()))

    @cached_property
    def order(self) -> list[str]:
        return list(TopologicalSorter(dict.fromkeys(self.tasks, set[str]()) | self.before).static_order())

    @property
    def area_bound(self) -> float:
        """The makespan if the workers shared the work evenly and never waited."""
        return sum(task.end - task.start for task in self.tasks.values()) / len(self.workers)

    @property
    def critical_path(self) -> float:
        """The makespan with any number of workers and free messages."""
        finish: dict[str, float] = {}
        for node in self.order:
            task = self.tasks.get(node)
            ready = max((finish[earlier] for earlier in self.before.get(node, ())), default=0)
            finish[node] = ready + (task.end - task.start if task else 0)
        return max(finish.values())

    @property
    def hidden_share(self) -> float | None:
        """Of the time that a message is on its way to a rank, the share in which that rank computes."""
        hidden = total = 0.0
        for rank in {message.receiver for message in self.messages}:
            flights = [(message.start, message.end) for message in self.messages if message.receiver == rank]
            hidden += shared_length(
                flights, [(task.start, task.end) for task in self.tasks.values() if task.rank == rank]
            )
            total += length(flights)
        return hidden / total if total else None

    @property
    def overlap_share(self) -> float:
        """The share of the makespan in which two different codelets run at once."""
        running, shared = [], []
        for name in {task.name for task in self.tasks.values()}:
            running += union([(task.start, task.end) for task in self.tasks.values() if task.name == name])
        latest = self.span[0]
        for start, end in sorted(running):
            if start < latest:
                shared.append((start, min(end, latest)))
            latest = max(latest, end)
        return length(shared) / self.makespan

    def step_graph(self, step: int, hidden: set[str]) -> dict[str, set[str]]:
        """What each of a step's tasks waits for within the step, through any nodes that are not shown."""
        shown = {node for node, task in self.tasks.items() if task.step == step and task.name not in hidden}
        nearest: dict[str, set[str]] = {}
        for node in self.order:
            nearest[node] = set().union(
                *({earlier} if earlier in shown else nearest[earlier] for earlier in self.before.get(node, ()))
            )
        ancestors: dict[str, set[str]] = {}
        graph = {}
        for node in (node for node in self.order if node in shown):
            implied: set[str] = set().union(*(ancestors[earlier] for earlier in nearest[node]))
            ancestors[node], graph[node] = implied | nearest[node], nearest[node] - implied
        return graph
