"""A worker's steps, taken one at a time inside a test."""

from django_tasks_db.models import DBTaskResult

from pvproject.background.worker import worker_named


def take_turns(most=1000):
    """The library's own loop would close the test's connection between tasks."""
    for _turn in range(most):
        if not (task := DBTaskResult.objects.ready().first()):
            return
        task.claim("test")
        worker_named("test").run_task(task)
