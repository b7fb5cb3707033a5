"""Where things lie in a results folder. Paths are relative to it, because the workflow runs inside it."""

REQUEST = ".peerwatt/request.json"
HASHES = ".peerwatt/hashes.json"
PROFILE = ".peerwatt/profile"
MIRROR = ".peerwatt/mirror.json"
DOWNLOADS = ".peerwatt/downloads"
LOCK = ".peerwatt/lock"
COMPARISON = ".peerwatt/comparison.json"
COMMUNITY = ".peerwatt/community"
COMMUNITY_NOTES = f"{COMMUNITY}/notes.json"
DATA_CHAPTER = "data"
FURTHER_DRAW = r"(/replicates/\d+)?"


def log(job: str) -> str:
    return f"logs/{job}.log"


def told(job: str) -> str:
    """Return the file from which a job learns its recipe, inputs and outputs."""
    return f".peerwatt/jobs/{job}.json"


def record(job: str) -> str:
    return f".peerwatt/records/{job}.json"


def draw(paper: str, number: int) -> str:
    """Return the folder of one of a paper's draws. The functions below take it in place of the paper's name."""
    return paper if number == 1 else f"{paper}/replicates/{number}"


def raw(dataset: str) -> str:
    return f"data/raw/{dataset}"


def converted(dataset: str, file: str) -> str:
    return f"data/converted/{dataset}/{file}"


def stand_in(dataset: str) -> str:
    """Return the name of the generated data set that an experiment uses in place of a measured one."""
    return f"{dataset}_generated"


def stands_for(name: str) -> str:
    return name.removesuffix("_generated")


def canonical(dataset: str) -> str:
    return f"data/canonical/{dataset}.parquet"


def model(paper: str, name: str) -> str:
    return f"{paper}/models/{name}"


def scenario(paper: str, name: str) -> str:
    return f"{paper}/scenarios/{name}"


def notebook(chapter: str, name: str) -> str:
    return f"{chapter}/notebooks/{name}.ipynb"


def topic_notebook(chapter: str, name: str) -> str:
    """Return where a notebook of figures or tables is kept. A folder keeps its name apart from the scenarios'."""
    return notebook(chapter, name if name == main_notebook(chapter) else f"topics/{name}")


def main_notebook(chapter: str) -> str:
    return "coverage" if chapter == DATA_CHAPTER else "figures"


def values(paper: str) -> str:
    return f"{paper}/values.json"


def engine_check(paper: str) -> str:
    return f"{paper}/engine_check.json"


def variant_work(folder: str) -> str:
    """Return where a variant keeps its own models and scenarios."""
    return f"{folder}/work"


def variant_outcome(folder: str) -> str:
    return f"{variant_work(folder)}/outcome.json"


def variant_values(paper: str) -> str:
    return f"{paper}/variants.json"
