import re


def without_versions(path):
    """A generated page, less the one sentence that changes whenever a library is updated."""
    return re.sub(r"Made with .*?\. To rebuild", "", path.read_text(encoding="utf-8"))
