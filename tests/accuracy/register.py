"""Every comparison with an outside figure. Each file of this folder registers its own as it is imported."""

from importlib import import_module
from pathlib import Path

from tests.accuracy.checks import CHECKS, REMARKS

for path in sorted(Path(__file__).parent.glob("*.py")):
    if not path.stem.startswith("test_"):
        import_module(f"tests.accuracy.{path.stem}")

__all__ = ["CHECKS", "REMARKS"]
