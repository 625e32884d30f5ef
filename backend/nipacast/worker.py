"""The worker's steps."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from nipacast import logs
from nipacast.deployment import Method
from nipacast.publish.backup import upload
from nipacast.publish.heartbeat import beat
from nipacast.publish.live import live_run, make_live
from nipacast.publish.stores.base import ConflictError, Store
from nipacast.sources.inputs import Feed
from nipacast.startup import warming_up


class Outcome(StrEnum):
    PUBLISHED = "published"
    UNCHANGED = "unchanged"
    OVERTAKEN = "overtaken"  # Another worker published meanwhile, with data at least as new.


@dataclass(frozen=True)
class Job:
    feed: Feed
    store: Store
    method: Method
    force: bool = False
    scheduler: str | None = None


def update(job: Job, now: datetime) -> Outcome:
    """Publish a new forecast if the source has changed."""
    with logs.step("check"):
        live = live_run(job.store)
        version = job.feed.version()
    if live.timestamp and live.timestamp.covers(version) and not job.force:
        beat(job.store, now)
        return Outcome.UNCHANGED

    with warming_up():  # Only now: pandas and numba take longer than an idle run takes in all.
        from nipacast.publish.making import admit, make_run

        with logs.step("read"):
            inputs = job.feed.read()
        with logs.step("clean"):
            counts, track = admit(inputs, job.method, job.store, live.timestamp, now, job.force)
    with logs.step("forecast"):
        run = make_run(version, inputs, counts, job.method, track, now, job.scheduler)
    with logs.step("upload"):
        upload(job.store, run)
        beat(job.store, now)
    try:
        with logs.step("go-live"):  # Last, so that a crash above is retried.
            make_live(job.store, run.manifest.as_timestamp(), replacing=live, now=now)
    except ConflictError:
        winner = live_run(job.store).timestamp
        if winner and winner.last_date >= str(counts.origin):
            return Outcome.OVERTAKEN
        return update(job, now)  # Again, on top of the other worker's track record.
    return Outcome.PUBLISHED
