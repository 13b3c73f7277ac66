"""The account's firm and logo."""

import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageCms, PngImagePlugin

from pvproject.images import PictureError
from pvproject.projects.models import Firm
from pvproject.team.firm import logo_png
from tests.reports.office import parts
from tests.summary.helpers import client_of, picture


def opened(data):
    return Image.open(io.BytesIO(data))


def save(who, logo=None, **fields):
    files = {"logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
    return who.client.post("/firm/", {"name": "Sun & Co", "contact": "Tel. 1\r\n<b>x", **files, **fields}, follow=True)


@pytest.mark.parametrize(
    "kind, mode", [("PNG", "RGBA"), ("JPEG", "CMYK"), ("JPEG", "RGB"), ("WEBP", "RGB"), ("GIF", "P")]
)
def test_a_logo_becomes_a_small_png(kind, mode):
    logo = opened(logo_png(picture(kind, (3000, 500), mode)))
    assert (logo.format, logo.size) == ("PNG", (720, 120))


def test_only_the_picture_is_kept():
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Author", "a private name")
    kept = logo_png(picture(mode="RGBA", colour=(1, 2, 3, 4), pnginfo=notes) + b"trailing words")
    assert b"private" not in kept and b"trailing" not in kept and opened(kept).getpixel((0, 0)) == (1, 2, 3, 4)


def test_a_photograph_is_turned_upright_and_deep_grey_stays_grey():
    turned = Image.Exif()
    turned[0x0112] = 6
    assert opened(logo_png(picture("JPEG", exif=turned))).size == (20, 60)
    assert opened(logo_png(picture(mode="I;16", colour=100 * 257))).getpixel((0, 0)) == (100, 100, 100, 255)


@pytest.mark.parametrize(
    "data, reason",
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "must be a whole PNG"),
        (picture("BMP"), "must be a whole PNG"),
        (picture(size=(900, 900))[:200], "must be a whole PNG"),
        (picture() + bytes(5_000_000), "over 5 MB"),
        (picture(size=(5000, 4000), mode="1", colour=0), "over 16 million pixels"),
    ],
    ids=["svg", "bmp", "cut short", "heavy", "vast"],
)
def test_other_files_are_refused(data, reason):
    with pytest.raises(PictureError, match=reason):
        logo_png(data)


def test_a_logos_colours_follow_its_profile():
    """sRGB with its red and blue primaries exchanged, so that what is stored as red is blue."""
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    exchanged = re.sub(rb"[rb]XYZ", lambda tag: b"bXYZ" if tag[0] == b"rXYZ" else b"rXYZ", srgb)
    kept = logo_png(picture(mode="RGBA", colour=(255, 0, 0, 128), icc_profile=exchanged))
    assert opened(kept).getpixel((0, 0)) == (0, 0, 255, 128)


@pytest.mark.parametrize("note", [{"icc_profile": b"damaged"}, {"exif": b"Exif\0\0damaged!"}])
def test_a_damaged_note_in_a_logo_does_not_lose_the_picture(note):
    assert opened(logo_png(picture(**note))).getpixel((0, 0)) == (255, 0, 0, 255)


def test_the_owners_firm_heads_what_a_client_sees(ana, project, person):
    save(ana, picture())
    save(person("bo"), name="Another firm")
    client = client_of(project)[0]
    for path in ("sheet/summary/", "report/"):
        page = client.get(project, path).text
        assert all(each in page for each in ("Sun &amp; Co", "<span>&lt;b&gt;x</span>", "/logo.png"))
    assert opened(client.get(project, "logo.png").content).size == (60, 20)
    assert opened(parts(ana.get(project, "workbook/").content)["xl/media/image1.png"]).size == (60, 20)
    assert client.client.get("/firm/").status_code == client.client.get("/firm/logo.png").status_code == 302
    save(ana, remove_logo="")
    assert client.get(project, "logo.png").status_code == 404


def test_a_bad_logo_loses_neither_the_old_one_nor_what_was_typed(ana):
    save(ana, picture())
    assert "Your other details are saved" in save(ana, b"not a picture", name="New name").text
    assert Firm.objects.get().name == "New name" and opened(ana.client.get("/firm/logo.png").content).size == (60, 20)
