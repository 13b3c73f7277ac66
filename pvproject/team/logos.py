"""A firm's logo, as it is kept."""

import io

from pvproject.images import redrawn

MAX_BYTES = 5_000_000
KEPT_SIZE = (720, 240)  # sharp on paper at the size that it is shown


def logo_png(data: bytes) -> bytes:
    """Raises PictureError."""
    redrawn(data, MAX_BYTES, KEPT_SIZE).save(written := io.BytesIO(), "PNG")
    return written.getvalue()
