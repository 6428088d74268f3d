"""What computes a result, so exactly that two installations with different methods never look alike."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from pipespec.assets import EXAMPLES, TEMPLATES

# These bring formulas and tables of their own. NumPy only rounds differently.
_METHOD_LIBRARIES = ("coolprop", "fluids", "geographiclib", "pyaga8")
_SOURCES = (".py", ".csv", ".json", ".txt", ".toml", ".yaml", ".j2", ".css", ".ttf")


def versions(libraries: Iterable[str]) -> dict[str, str]:
    from importlib import metadata

    def version(name: str) -> str:
        try:
            return metadata.version(name)
        except metadata.PackageNotFoundError:
            return "unknown"

    return {name: version(name) for name in libraries}


def libraries() -> dict[str, str]:
    return versions(_METHOD_LIBRARIES)


@cache
def digest() -> str:
    """SHA-256 of our code, data and templates and of `libraries`: the same in a checkout and in a wheel."""
    package = Path(__file__).resolve().parent
    files = {
        path.relative_to(root.parent).as_posix(): path
        for root in (package, TEMPLATES)
        for path in root.rglob("*")
        if path.suffix in _SOURCES
        and not path.name.startswith(".")
        and (root == TEMPLATES or not {TEMPLATES, EXAMPLES} & set(path.parents))
    }
    total = hashlib.sha256(repr(libraries()).encode())
    for name, path in sorted(files.items()):
        total.update(name.encode() + hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).digest())
    return total.hexdigest()
