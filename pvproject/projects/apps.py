from django.apps import AppConfig
from django.conf import settings
from django.contrib.auth.signals import user_logged_in
from django.core.signals import request_finished, request_started
from django.db.backends.signals import connection_created
from django.db.models.signals import post_delete, post_save


class ProjectsConfig(AppConfig):
    name = "pvproject.projects"

    def ready(self) -> None:
        from pvproject.projects import firms
        from pvproject.projects.access import adopt_visitor_projects
        from pvproject.projects.models import FirmMember, Link, remember_revoked
        from pvproject.projects.searching import teach_sqlite_case
        from pvproject.projects.throttling import lanes, time_limits

        user_logged_in.connect(adopt_visitor_projects)
        post_delete.connect(remember_revoked, Link)
        user_logged_in.connect(firms.adopt_library)
        post_delete.connect(firms.after_leaving, FirmMember)
        post_save.connect(firms.after_closing_account, settings.AUTH_USER_MODEL)
        for signal in (request_finished, request_started):  # the second, in case the last reply was never closed
            signal.connect(lanes.leave)
            signal.connect(time_limits.forget_allowance)
        connection_created.connect(teach_sqlite_case)
