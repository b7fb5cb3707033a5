"""Where things lie in a results folder. Paths are relative to it, because the workflow runs inside it."""

REQUEST = ".peerwatt/request.json"
SNAPSHOT = ".peerwatt/settings.json"
MIRROR = ".peerwatt/mirror.json"
DOWNLOADS = ".peerwatt/downloads"
LOCK = ".peerwatt/lock"
COMPARISON = ".peerwatt/comparison.json"
COMMUNITY = ".peerwatt/community"
DATA_CHAPTER = "data"


def raw(dataset: str) -> str:
    return f"data/raw/{dataset}"


def canonical(dataset: str) -> str:
    return f"data/canonical/{dataset}.parquet"


def model(paper: str, name: str) -> str:
    return f"{paper}/models/{name}"


def scenario(paper: str, name: str) -> str:
    return f"{paper}/scenarios/{name}"


def notebook(chapter: str, name: str) -> str:
    return f"{chapter}/notebooks/{name}.ipynb"


def values(paper: str) -> str:
    return f"{paper}/values.json"
