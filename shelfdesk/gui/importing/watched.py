"""Ties the progress of a read to a job."""

from shelfdesk.files.lists.progress import CancelledError, Progress
from shelfdesk.gui.jobs import Job


def watched(job: Job) -> Progress:
    """Shows how far the read is, and ends it once the job is stopped."""

    def progress(share: float) -> None:
        if job.stop.is_set():
            raise CancelledError
        job.share = share

    return progress
