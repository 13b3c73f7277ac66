"""The picture of the site, which a study carries with it."""

import io
from base64 import b64decode, b64encode
from functools import lru_cache

from PIL import Image

from engine import Study
from engine.study import Photo
from pvproject.images import redrawn

MAX_BYTES = 25_000_000
KEPT_SIZE = (1600, 1600)  # 240 dots an inch across a page


def photo_from(upload: bytes) -> Photo:
    """Raises PictureError."""
    return Photo(jpeg=b64encode(_jpeg(upload)).decode())


def photo_of(study: Study) -> bytes:
    """Empty if the study has none that can be shown."""
    return _checked(study.series.photo.jpeg) if study.series.photo else b""


@lru_cache(maxsize=8)
def _checked(encoded: str) -> bytes:
    """Drawn again, since a study file can bring any picture, with the position at which it was taken."""
    try:
        return _jpeg(b64decode(encoded))
    except ValueError:
        return b""


def _jpeg(data: bytes) -> bytes:
    picture, written = redrawn(data, MAX_BYTES, KEPT_SIZE), io.BytesIO()
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    on_white.convert("RGB").save(written, "JPEG", quality=82)
    return written.getvalue()
