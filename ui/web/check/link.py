"""A job packed into the page's address."""

import base64
import zlib

from ankerlex.engine.job import MAX_JOB_BYTES, Job, parse_job
from ankerlex.engine.job_text import job_as_toml
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text

#: Servers and mail programs cut longer addresses.
MAX_LINK = 6000


def packed(job: Job) -> str | None:
    """None if the job is too long for a link."""
    text = base64.urlsafe_b64encode(zlib.compress(job_as_toml(job).encode("utf-8", "replace"))).decode().rstrip("=")
    return text if len(text) <= MAX_LINK else None


def unpacked(text: str) -> Job:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(text + "=="), MAX_JOB_BYTES)
    except (ValueError, zlib.error):
        data = b""
    if not inflater.eof:
        raise refuse(Text("The link is cut short or damaged.", "Ссылка обрезана или повреждена."))
    return parse_job(data, "link")
