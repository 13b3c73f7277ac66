"""Work that goes out of the app or comes into it in bulk: nothing is lost or passed off as something else."""

import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.reports.office import contents, named, needs_office, opened, saved_again, stripped
from tests.reports.returns import sort
from tests.server import Server


def import_list(user, rows, button):
    user.press("Import or paste a list")
    user.page.get_by_label("Or paste cells").fill("Appliance\tQuantity\tWatts\tHours a day\n" + "\n".join(rows))
    user.press(button)


def column(user, name):
    return user.page.locator(f"[name^='loads.'][name$='.{name}']")


def values(cells):
    return cells.evaluate_all("cells => cells.map(cell => cell.value)")


def upload(user, data):
    user.page.goto(user.page.url.partition("sheet/")[0] + "upload/")
    user.page.set_input_files("[type=file]", {"name": "study.xlsx", "mimeType": "application/zip", "buffer": data})
    expect(user.page.get_by_role("button", name="Apply as a new revision")).to_be_visible()
    user.shot("upload")
    user.press("Apply as a new revision")
    return user.ready()


@needs_office
def test_a_sorted_workbook_comes_back_twice(visit, tmp_path):
    user = visit().open("neuquen").tab("Summary")
    user.cell("report.recommendation").fill("First.\n\nSecond.")
    user.tab("Solar Resource")
    import_list(user, ["Pump\t1\t700\t2", "Fridge\t1\t90\t24"], "Add to the list")
    expect(column(user, "name")).to_have_count(3)
    book = opened(user.download("Export to Excel"))
    user.reach(column(user, "days_per_week").first).fill("3")
    sort(book, "loads", key=lambda row: row[0])
    copies = []
    for power_w in (95, 90):
        named(book, "loads_power_w")[0].value = power_w
        copies.append(stripped(book))
    for data, power_w in zip(saved_again(copies, tmp_path), ("95", "90"), strict=True):
        upload(user.saved(), data).tab("Solar Resource")
        assert values(column(user, "name")) == ["Station", "Pump", "Fridge"]
        assert values(column(user, "days_per_week")) == ["3", "7", "7"]
        assert values(column(user, "power_w")) == ["500", "700", power_w]
    expect(user.tab("Summary").cell("report.recommendation")).to_have_value("First.\n\nSecond.")


def test_a_list_that_does_not_fit_adds_nothing(visit):
    user = visit().open("neuquen").tab("Solar Resource")
    import_list(user, [f"Lamp {number}\t1\t9\t4" for number in range(500)], "Add to the list")
    expect(user.page.get_by_text("A list holds at most 500 rows, and this would make it 501")).to_be_visible()
    user.page.reload()
    assert values(column(user.ready(), "name")) == ["Station"]


def test_a_client_is_told_that_the_owner_has_a_cell_to_correct(visit):
    owner = visit().sign_up("olga").open("neuquen")
    client = visit(owner.type("array.power_kwp", "4..5").saved().client_link())
    expect(client.page.get_by_text("These results are out of date")).to_be_visible()
    client.shot("client-out-of-date")
    assert any("results are out of date" in str(text) for text in contents(client.download("Export to Excel")).values())
    expect(client.follow("Report").page.get_by_text("These results are out of date")).to_be_visible()
    client.shot("report-out-of-date")


def test_an_edit_is_saved_once_a_busy_database_is_free(visit, tmp_path):
    with closing(Server(tmp_path, TEST_LOCK_WAIT_S="0.2")) as server:
        user = visit(server.url).open("neuquen")
        with closing(sqlite3.connect(tmp_path / "pvproject.sqlite3")) as other:
            other.execute("BEGIN IMMEDIATE")
            user.type("array.power_kwp", "7.25")
            expect(user.page.locator("#status")).to_have_text("Not saved. Trying again…")
        user.saved().page.reload()
        expect(user.cell("array.power_kwp")).to_have_value("7.25")
