"""An archive's description of itself: the credits, and the RO-Crate metadata."""

import json
import mimetypes
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from peerwatt.archive.authors import Author, read_authors
from peerwatt.archive.deposit import Deposit

_WORKFLOWS = {"reproduction": "Snakefile", "comparison": "workflow/compare.smk"}
_MIT = "https://spdx.org/licenses/MIT"
# schema.org gained these after the context of RO-Crate 1.1 was fixed.
_LATER_TERMS = {"sha256": "http://schema.org/sha256", "creditText": "http://schema.org/creditText"}


def credits_page(deposit: Deposit) -> str:
    sources = dict.fromkeys((each.dataset, each.credit, each.licence, each.included) for each in deposit.inputs)
    lines = [
        f"# {deposit.title}",
        "",
        "The software is under the MIT licence (LICENSE); CITATION.cff says how to cite it.",
        "Each data set keeps its own licence. manifest.json gives the hash of every input, and any address.",
        "",
        *(
            f"- {dataset}: {credit}. Licence: {licence or 'not stated'}. {'Included' if included else 'Not included'}."
            for dataset, credit, licence, included in sources
        ),
    ]
    return "\n".join(lines) + "\n"


def _add_authors(crate: ROCrate, authors: list[Author]) -> None:
    affiliations = {
        name: crate.add(ContextEntity(crate, f"#affiliation{number}", {"@type": "Organization", "name": name}))
        for number, name in enumerate(dict.fromkeys(author.affiliation for author in authors if author.affiliation))
    }
    for number, author in enumerate(authors):
        about = {"@type": "Person" if author.is_person else "Organization", "name": author.name}
        entity = crate.add(ContextEntity(crate, author.orcid or f"#author{number}", about))
        if author.given_name:
            entity["givenName"] = author.given_name
        if author.family_name:
            entity["familyName"] = author.family_name
        if author.affiliation:
            entity["affiliation"] = affiliations[author.affiliation]
        crate.root_dataset.append_to("author", entity)


def crate_metadata(deposit: Deposit, listed: Mapping[str, Mapping[str, Any]], citation: Path) -> str:
    """Describe the `listed` files, with their sizes and hashes, and the run that made the results."""
    crate, inputs = ROCrate(version="1.1"), {each.path: each for each in deposit.inputs}
    crate.metadata.extra_terms = dict(_LATER_TERMS)
    crate.name = deposit.title
    crate.description = (
        "A peer-to-peer electricity trading study with its workflow, inputs and results. See CREDITS.md."
    )
    crate.license = crate.add(ContextEntity(crate, _MIT, {"@type": "CreativeWork", "name": "MIT License"}))
    _add_authors(crate, read_authors(citation))

    entities = {}
    for name, file in listed.items():
        about = {"name": name, "contentSize": str(file["bytes"]), "sha256": file["sha256"]}
        about["encodingFormat"] = mimetypes.guess_type(name)[0] or "application/octet-stream"
        if source := inputs.get(name):
            about |= {"creditText": source.credit, "license": source.licence or "not stated"}
        if name == _WORKFLOWS[deposit.kind]:
            about["version"] = version("peerwatt")
            entities[name] = crate.add_workflow(dest_path=name, properties=about, main=True, lang="snakemake")
        else:
            entities[name] = crate.add_file(dest_path=name, properties=about)
    for source in deposit.inputs:
        if source.url and not source.included:
            about = {"name": source.path, "sha256": source.sha256, "creditText": source.credit}
            entities[source.path] = crate.add_file(source.url, properties=about)
    run = crate.add_action(
        crate.mainEntity,
        "#run",
        object=[entity for name, entity in entities.items() if name in inputs],
        result=[entity for name, entity in entities.items() if name.startswith("results/")],
        properties={"name": "The run that made the results"},
    )
    crate.root_dataset.append_to("mentions", run)
    return json.dumps(crate.metadata.generate(), indent=1, ensure_ascii=False)
