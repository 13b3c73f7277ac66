from django.urls import include, path
from django.views.i18n import set_language

from pvproject import manual, pages
from pvproject.background import views as background
from pvproject.energy.tools import views as energy
from pvproject.finance import currency
from pvproject.finance import views as finance
from pvproject.programme import views as programme
from pvproject.report import views as report
from pvproject.resource.tools import moving, paste_preview
from pvproject.resource.tools import views as resource
from pvproject.risk.price_map import views as price_map
from pvproject.sheets import views as sheets
from pvproject.sheets.edits import actions
from pvproject.starting import views as starting
from pvproject.team import alternatives, deleting, firm, firm_members, history, library, sharing
from pvproject.upgrades import views as upgrades
from pvproject.word import views as word
from pvproject.workbook import views as workbook
from pvproject.workbook.upload import views as uploads

project_patterns = [
    path("", sheets.first_sheet, name="project"),
    path("rename/", actions.rename, name="rename"),
    path("duplicate/", actions.duplicate, name="duplicate"),
    path("delete/", deleting.delete, name="delete"),
    path("undelete/", deleting.undelete, name="undelete"),
    path("purge/", deleting.purge, name="purge"),
    path("forget-what-if/", actions.forget_what_if, name="forget_what_if"),
    path("share/", sharing.share, name="share"),
    path("share/member/", sharing.set_member, name="set_member"),
    path("share/link/", sharing.set_link, name="set_link"),
    path("share/leave/", sharing.leave, name="leave"),
    path("history/", history.history, name="history"),
    path("history/<int:revision_id>/name/", history.name_version, name="name_version"),
    path("history/<int:revision_id>/restore/", history.restore_version, name="restore_version"),
    path("corrections/", upgrades.corrections, name="corrections"),
    path("branch/", alternatives.branch, name="branch"),
    path("put-back/", alternatives.put_back, name="put_back"),
    path("stop-following/", alternatives.stop_following, name="stop_following"),
    path("library/", library.for_project, name="project_library"),
    path("library/save/", library.save, name="save_item"),
    path("library/source/", library.name_source, name="name_source"),
    path("library/<uuid:item_id>/", library.apply, name="apply_item"),
    path("compare/", alternatives.compare, name="compare"),
    path("workbook/", workbook.workbook, name="workbook"),
    path("study.json", workbook.study_file, name="study_file"),
    path("sheet/summary/", report.summary, name="summary"),
    path("show-alternatives/", report.show_alternatives, name="show_alternatives"),
    path("logo.png", firm.project_logo, name="project_logo"),
    path("report/", report.report, name="report"),
    path("report.docx", word.word_file, name="word_file"),
    path("photo.jpg", report.photo, name="photo"),
    path("photo/", report.set_photo, name="set_photo"),
    path("upload/", uploads.upload, name="upload"),
    path("hours/", energy.hours, name="hours"),
    path("hours.csv", energy.hours_file, name="hours_file"),
    path("second-opinion/", energy.second_opinion, name="second_opinion"),
    path("years/", energy.years, name="years"),
    path("convert/", currency.convert, name="convert"),
    path("reserve/", energy.reserve, name="reserve"),
    path("tilt/", energy.tilt, name="tilt"),
    path("optimise/", energy.optimise, name="optimise"),
    path("resize/", energy.resize, name="resize"),
    path("price-map/", price_map.price_map, name="price_map"),
    path("price-map/<int:place>/", price_map.use_cell, name="use_map_cell"),
    path("work/<slug:key>/", background.collect, name="collect_work"),
    path("cancel/<slug:kind>/", background.cancel, name="cancel_work"),
    path("go-on/<slug:kind>/", background.go_on, name="go_on"),
    path("programme/look-up/", programme.look_up_again, name="look_up_sites"),
    path("programme/", programme.results, name="programme"),
    path("programme.xlsx", workbook.programme, name="programme_workbook"),
    path("import-sites/", programme.import_sites, name="import_sites"),
    path("what-pays/", finance.what_pays, name="what_pays"),
    path("places/", moving.places, name="places"),
    path("move/", moving.move, name="move"),
    path("look-up-climate/", moving.look_up_climate, name="look_up_climate"),
    path("lookup/", resource.lookup, name="lookup"),
    path("lookup-skyline/", resource.lookup_skyline, name="lookup_skyline"),
    path("import-skyline/", resource.import_skyline, name="import_skyline"),
    path("import-climate/", resource.import_climate, name="import_climate"),
    path("import-loads/", resource.import_loads, name="import_loads"),
    path("import-pump/", resource.import_pump, name="import_pump"),
    path("import-metered/", resource.import_metered, name="import_metered"),
    path("import-array/", resource.import_array, name="import_array"),
    path("paste/", paste_preview.ask_about_paste, name="ask_about_paste"),
    path("import-prices/", resource.import_prices, name="import_prices"),
    path("import-tariff/", resource.import_tariff, name="import_tariff"),
    path("sheet/<slug:slug>/", sheets.sheet, name="sheet"),
    path("sheet/<slug:slug>/edit/", sheets.edit, name="edit"),
    path("sheet/<slug:slug>/later/", sheets.slow_blocks, name="slow_blocks"),
]

urlpatterns = [
    path("", starting.home, name="home"),
    path("upload/", uploads.upload, name="upload"),
    path("towns/", starting.towns, name="towns"),
    path("new/", starting.create, name="create"),
    path("take-in/", deleting.take_in_all, name="take_in"),
    path("p/<uuid:project_id>/", include(project_patterns)),
    path("s/<slug:token>/", sharing.follow_link, name="link"),
    path("firm/", firm.details, name="firm"),
    path("firm/logo.png", firm.own_logo, name="own_logo"),
    path("firm/member/", firm_members.set_member, name="set_firm_member"),
    path("firm/leave/", firm_members.leave, name="leave_firm"),
    path("firm/invitation/<uuid:firm_id>/", firm_members.answer_invitation, name="answer_invitation"),
    path("library/", library.library, name="library"),
    path("library/<uuid:item_id>/start/", starting.from_template, name="from_template"),
    path("library/<uuid:item_id>/delete/", library.delete, name="delete_item"),
    path("health/", pages.health),
    path("accounts/", include("allauth.urls")),
    path("help/", manual.show, name="manual"),
    path("help/<slug:page>/", manual.show, name="manual"),
    path("help/<slug:name>.png", manual.picture),
    path("language/", set_language, name="set_language"),
    path("number-format/", pages.choose_number_format, name="number_format"),
]
