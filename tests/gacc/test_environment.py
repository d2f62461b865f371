import pytest
from django.core.exceptions import ImproperlyConfigured

from gacc.datadir import data_dir
from gacc.environment import check_environment


@pytest.mark.parametrize(
    "setting",
    [
        "DATABASE_URL=postgres://gacc:Secret9x/c@db:5432/gacc", "DATABASE_URL=postgres://gacc:99/Secret9x@db/gacc",
        "DATABASE_URL=postgres://gacc:Secret9x#c@db/gacc", "DATABASE_URL=postgress://db/gacc", "DATABASE_URL=db/gacc",
        "REDIS_URL=redis://:Secret9x?a@cache/0", "REDIS_URL=reddis://cache", "REDIS_URL=redis://cache:6379/gacc",
        "EMAIL_URL=smtp+tls://me:Secret9x/ab@mail:587", "EMAIL_URL=127.0.0.1:25", "EMAIL_URL=smtp://[mail",
        "GACC_BASE_URL=dispatch.example.org", "GACC_BASE_URL=https://example.org/dispatch",
        "GACC_LOG_LEVEL=verbose", "GACC_PROXIES=one", "GACC_PROXIES=-1",
    ],
)  # fmt: skip
def test_a_mistyped_setting_is_named_and_not_quoted(setting):
    name, value = setting.split("=")
    with pytest.raises(ImproperlyConfigured, match=f"^{name} must be") as refusal:
        check_environment({name: value})
    assert "Secret9x" not in str(refusal.value)
    assert refusal.value.__context__ is None


@pytest.mark.parametrize(
    "setting",
    [
        "DATABASE_URL=", "DATABASE_URL=postgres:///gacc", "DATABASE_URL=postgres://gacc:a%2Fb@one:5432,two:5433/gacc",
        "DATABASE_URL=sqlite:////srv/a@b/gacc.db", "REDIS_URL=rediss://:pw@[::1]:6380", "REDIS_URL=redis://cache/2",
        "EMAIL_URL=smtp+tls://desk@example.org:pw@mail:587", "GACC_BASE_URL=http://desk:8000/", "GACC_LOG_LEVEL=info",
    ],
)  # fmt: skip
def test_a_sound_setting_is_taken(setting):
    assert check_environment(dict([setting.split("=")])) is None


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("GACC_DATA_DIR", str(tmp_path / "file"))
    with pytest.raises(ImproperlyConfigured, match="GACC_DATA_DIR"):
        data_dir()
