"""Work that runs off the request thread, shows its progress and can be cancelled."""

from __future__ import annotations

import logging
import secrets
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, Literal, TypeVar

from wetline.errors import InputError
from wetline.incident.execution import Cancelled, Execution
from wetline.incident.timeline.form.details import FieldError
from wetline.incident.timeline.records import Checked
from wetline.server.wording import Said, fields_named
from wetline.server.workspace import Conflict, Missing, Unsaved

T = TypeVar("T")
Phase = Literal["running", "done", "cancelled", "failed", "conflict"]

PATIENCE_SECONDS = 0.25  # Quick work is answered at once, and needs no second request.
_WORKERS = 4
_KEPT = 50


class Progress(Checked, Generic[T]):
    """Ask for `/api/jobs/{id}` until `phase` is no longer "running"."""

    id: str
    phase: Phase
    message: Said  # what it is doing, or why it failed
    fields: dict[str, Said]  # of the form, each with what is wrong with it
    share: float | None  # of the present stage
    result: T | None


class Job:
    def __init__(self, message: str) -> None:
        self.id = secrets.token_hex(8)
        self.execution = Execution(progress=self._report, cancelled=lambda: self.has_ended)
        self._phase: Phase = "running"
        self._message, self._result = message, None
        self._fields: dict[str, str] = {}
        self._share: float | None = None
        self._ended, self._lock = threading.Event(), threading.Lock()

    @property
    def has_ended(self) -> bool:
        return self._ended.is_set()

    def progress(self, wait_seconds: float = PATIENCE_SECONDS) -> Progress[Any]:
        self._ended.wait(wait_seconds)
        with self._lock:
            return Progress(
                id=self.id,
                phase=self._phase,
                message=self._message,
                fields=self._fields,
                share=self._share,
                result=self._result,
            )

    def cancel(self) -> None:
        self._end("cancelled", "Cancelled")

    def run(self, work: Callable[[Execution], T], commit: Callable[[T], Any]) -> None:
        """`commit` is called only if the job is not cancelled, and after that it cannot be."""
        try:
            self.execution.report(self._message, 0, 1)
            outcome = work(self.execution)
            with self._lock:
                if not self.has_ended:
                    self._result, self._phase = commit(outcome), "done"
                    self._ended.set()
        except Cancelled:
            self.cancel()
        except Conflict as error:
            self._end("conflict", str(error))
        except (InputError, Missing, Unsaved) as error:
            self._fields = by_field(error)
            self._end("failed", sentence(error))
        except Exception as error:
            logging.getLogger("wetline").exception("%s failed", self._message)
            self._end("failed", failure(error))

    def _report(self, label: str, done: int, total: int) -> None:
        with self._lock:
            if not self.has_ended:
                self._message, self._share = label, done / total if total > 1 else None

    def _end(self, phase: Phase, message: str) -> None:
        with self._lock:
            if not self.has_ended:
                self._phase, self._message = phase, message
                self._ended.set()


class Jobs:
    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(_WORKERS, "job")
        self._jobs: dict[str, Job] = {}

    def start(
        self, message: str, work: Callable[[Execution], T], commit: Callable[[T], Any] = lambda x: x
    ) -> Progress[Any]:
        job = Job(message)
        for old in list(self._jobs.values())[:-_KEPT]:
            if old.has_ended:
                self._jobs.pop(old.id, None)
        self._jobs[job.id] = job
        self._pool.submit(job.run, work, commit)
        return job.progress()

    def get(self, job: str) -> Job:
        if (found := self._jobs.get(job)) is None:
            raise Missing("The server was restarted before that was finished. Try again.")
        return found

    def close(self) -> None:
        for job in list(self._jobs.values()):
            job.cancel()
        self._pool.shutdown(wait=False, cancel_futures=True)


def sentence(error: Exception) -> str:
    """The message, with a capital unless it starts with the name of a file."""
    text = str(error)
    return text if getattr(error, "source", None) else text[:1].upper() + text[1:]


def failure(error: Exception) -> str:
    """For an error that nobody foresaw."""
    return f"Wetline failed ({error}). Nothing was changed."


def by_field(error: Exception) -> dict[str, str]:
    """An error belongs to the field that it comes from, or else to the first that it advises."""
    if isinstance(error, FieldError):
        return {name: sentence(InputError(text)) for name, text in error.messages.items()}
    if not isinstance(error, InputError):
        return {}
    if own := fields_named(error.source or ""):
        return dict.fromkeys(own, sentence(InputError(error.cause, error.remedy)))
    return dict.fromkeys(fields_named(error.remedy)[:1], sentence(error))
