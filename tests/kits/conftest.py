import pytest

from tests.kits.kit_lab import KitLab


@pytest.fixture
def kit(cgt, tmp_path, shared):
    def start(kit_name, **options):
        return KitLab(cgt, tmp_path, shared / "kits" / f"{kit_name}.toml", **options)

    return start
