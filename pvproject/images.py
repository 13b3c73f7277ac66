"""An uploaded picture, checked and drawn again, so that nothing of the file but its pixels is kept."""

import io
from contextlib import suppress

from django.utils.translation import gettext as _
from PIL import Image, ImageCms, ImageOps

MAX_PIXELS = 16_000_000
MAX_JPEG_PIXELS = 65_000_000  # since a JPEG can be read at a fraction of its size
_FORMATS = ("PNG", "JPEG", "WEBP", "GIF")


class PictureError(ValueError):
    pass


def redrawn(data: bytes, most_bytes: int, kept_size: tuple[int, int]) -> Image.Image:
    """Upright, in RGBA, and within `kept_size`."""
    if len(data) > most_bytes:
        raise PictureError(_("The picture is over {most} MB. Save it smaller.").format(most=most_bytes // 10**6))
    most_pixels = MAX_JPEG_PIXELS if data.startswith(b"\xff\xd8") else MAX_PIXELS
    too_large = PictureError(
        _("The picture has over {most} million pixels. Save it smaller.").format(most=most_pixels // 10**6)
    )
    try:
        opened = Image.open(io.BytesIO(data), formats=_FORMATS)
        picture = None if opened.width * opened.height > most_pixels else _pixels(opened, kept_size)
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        words = _("The picture must be a whole PNG, JPEG, WebP or GIF file. Save it as a JPEG or a PNG.")
        raise PictureError(words) from None
    if picture is None:
        raise too_large
    return picture


def _pixels(opened: Image.Image, kept_size: tuple[int, int]) -> Image.Image:
    opened.draft("RGB", kept_size)
    opened.load()
    with suppress(SyntaxError):  # a damaged note of which way is up
        ImageOps.exif_transpose(opened, in_place=True)
    if opened.mode.startswith("I"):  # 16 bits of grey, which a plain conversion would turn white
        opened = opened.convert("I").point(lambda level: level / 257)
    picture = _in_screen_colours(opened).convert("RGBA")
    picture.thumbnail(kept_size)
    return Image.frombytes("RGBA", picture.size, picture.tobytes())


def _in_screen_colours(picture: Image.Image) -> Image.Image:
    """A picture made for print or for a wide-gamut screen has its colours in a profile, which is not kept."""
    if profile := picture.info.get("icc_profile"):
        source = picture if picture.mode == "CMYK" else picture.convert("RGBA")
        with suppress(ImageCms.PyCMSError):  # then the colours are taken as they stand
            srgb, mode = ImageCms.createProfile("sRGB"), "RGB" if picture.mode == "CMYK" else "RGBA"
            return ImageCms.profileToProfile(source, io.BytesIO(profile), srgb, outputMode=mode) or picture
    return picture
