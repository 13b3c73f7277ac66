from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class ProjectsConfig(AppConfig):
    name = "pvproject.projects"

    def ready(self) -> None:
        from pvproject.projects.access import adopt_visitor_projects

        user_logged_in.connect(adopt_visitor_projects)
