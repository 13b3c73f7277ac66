"""Settings. docs/hosting.md lists the environment variables."""

import os
from urllib.parse import urlsplit

import dj_database_url

from engine import data_folder
from pvproject import environment as env

DATA_DIR = env.data_folder()
SECRET_KEY = env.secret_key()
DEBUG = env.switch("DEBUG", False)

PUBLIC_URL = env.text("URL").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if PUBLIC_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = 365 * 86_400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "django_tasks_db",
    "pvproject",
    "pvproject.projects",
    "pvproject.sheets",
    "pvproject.background",
    "pvproject.resource",
    "pvproject.energy",
    "pvproject.finance",
    "pvproject.upgrades",
    "pvproject.ghg",
    "pvproject.risk",
    "pvproject.workbook",
    "pvproject.team",
    "allauth",
    "allauth.account",
]
WORKSHEETS = [
    "pvproject.resource.sheet.SHEET",
    "pvproject.energy.sheet.SHEET",
    "pvproject.tariff.sheet.SHEET",
    "pvproject.finance.cost_sheet.SHEET",
    "pvproject.ghg.sheet.SHEET",
    "pvproject.finance.summary_sheet.SHEET",
    "pvproject.finance.ways_sheet.SHEET",
    "pvproject.risk.sheet.SHEET",
    "pvproject.programme.sheet.SHEET",
    "pvproject.report.own_words.SHEET",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "pvproject.middleware.in_users_language",
    "pvproject.middleware.guard",
    "pvproject.projects.sessions.RenewingSessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "pvproject.projects.refusals.RefusalMiddleware",
]
ROOT_URLCONF = "pvproject.urls"
WSGI_APPLICATION = "pvproject.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "pvproject.projects.templating.Templates",
        "DIRS": [env.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "pvproject.pages.site_context",
            ],
            "libraries": {"pictures": "pvproject.report.drawing.pictures", "own_words": "pvproject.report.own_words"},
        },
    }
]

if database_url := os.environ.get("DATABASE_URL"):
    DATABASES = {"default": dict(dj_database_url.parse(database_url, conn_max_age=600, conn_health_checks=True))}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "pvproject.sqlite3"}}
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    # Writers queue for the lock rather than fail, and readers never wait for them.
    _options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
    DATABASES["default"] |= {"OPTIONS": _options, "CONN_MAX_AGE": 600}
DATABASE_ROUTERS = ["pvproject.projects.storage.router.BackupRouter"]
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# In the database, so that every worker sees the same sign-in limits and climate look-ups.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "pvproject_cache",
        "OPTIONS": {"MAX_ENTRIES": 50_000},
    }
}
TASKS = {"default": {"BACKEND": "django_tasks_db.backend.DatabaseBackend"}}
AT_ONCE_S = 1.0  # of processor time: long work that needs more goes to a worker
HAS_OWN_WORKER = False  # until `serve` says so

AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "UserAttributeSimilarity")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "home"
ACCOUNT_LOGIN_METHODS = {"username"}
ACCOUNT_ADAPTER = "pvproject.team.accounts.Adapter"
ACCOUNT_FORMS = {"reset_password": "pvproject.team.accounts.VerifiedResetForm"}
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ALLAUTH_TRUSTED_PROXY_COUNT = int(env.text("PROXIES", "1" if PUBLIC_URL.startswith("https:") else "0"))
SIGN_UP = env.switch("SIGN_UP", True)

# Mail carries links, so it is sent only when the server knows its own address.
EMAIL_HOST = env.text("MAIL_HOST") if PUBLIC_URL else ""
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
EMAIL_PORT, EMAIL_USE_TLS, EMAIL_TIMEOUT = int(env.text("MAIL_PORT", "587")), env.switch("MAIL_TLS", True), 20
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = env.text("MAIL_USER"), env.text("MAIL_PASSWORD")
DEFAULT_FROM_EMAIL = env.text("MAIL_FROM", f"pvproject@{urlsplit(PUBLIC_URL).hostname}")
ACCOUNT_SIGNUP_FIELDS = ["username*", "email", "password1*"] if EMAIL_HOST else ["username*", "password1*"]
ACCOUNT_EMAIL_VERIFICATION = "optional" if EMAIL_HOST else "none"
ACCOUNT_SESSION_REMEMBER = True
SESSION_ENGINE = "pvproject.projects.sessions"
SESSION_COOKIE_AGE = 30 * 86_400  # from the last use
# Only a server with a public address has strangers' projects to clear away.
VISITORS_EXPIRE = bool(PUBLIC_URL)
IS_PERSONAL = not PUBLIC_URL  # until `serve` is told to listen to other computers

LOOKUPS = env.switch("LOOKUPS", True)
POWER_URL = env.text("POWER_URL", "https://power.larc.nasa.gov/api/temporal/climatology/point")
PVGIS_URL = env.text("PVGIS_URL", "https://re.jrc.ec.europa.eu/api/v5_3/MRcalc")
LOOKUP_TIMEOUT_S = 5.0

# Multiplies the time that a request may take, for a slow computer.
TIME_FACTOR = float(env.text("TIME_FACTOR", "1"))

STATIC_URL = "static/"
STATICFILES_DIRS = [env.ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_MEMORY_SIZE = 5_000_000
MAX_REQUEST_BYTES = 41_000_000
LANGUAGE_CODE = data_folder.ENGLISH
LANGUAGES = [(code, code) for code in data_folder.LANGUAGES]
LANGUAGE_COOKIE_NAME, LANGUAGE_COOKIE_AGE, LANGUAGE_COOKIE_SAMESITE = "language", 365 * 86_400, "Lax"
LANGUAGE_COOKIE_SECURE = PUBLIC_URL.startswith("https:")
TIME_ZONE = env.text("TIME_ZONE", "UTC")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"stderr": {"class": "logging.StreamHandler", "level": "ERROR"}},
    "root": {"handlers": ["stderr"]},
}
