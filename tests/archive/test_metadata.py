import json

import pytest

from peerwatt.archive.deposit import Deposit, Input
from peerwatt.archive.metadata import crate_metadata
from peerwatt.errors import InputError

# Each of these is defined in https://w3id.org/ro/crate/1.1/context. Look a term up there before adding it.
IN_CONTEXT = {
    *("about", "affiliation", "author", "conformsTo", "contentSize", "datePublished", "description", "encodingFormat"),
    *("familyName", "givenName", "hasPart", "identifier", "instrument", "license", "mainEntity", "mentions", "name"),
    *("object", "programmingLanguage", "result", "url", "version"),
    *("ComputationalWorkflow", "ComputerLanguage", "CreateAction", "CreativeWork", "Dataset", "File"),
    *("Organization", "Person", "SoftwareSourceCode"),
}
ORCID = "https://orcid.org/0000-0002-1825-0097"
CITATION = f"""authors:
  - given-names: Anna
    name-particle: van der
    family-names: Meer
    name-suffix: Jr.
    orcid: {ORCID}
    affiliation: Universität Wien
  - {{given-names: Min, family-names: No, affiliation: Universität Wien}}
  - name: The Grid Group
"""


def described(citation):
    inputs = [
        Input("load", "inputs/register/a.csv", "a" * 64, "A publisher", "CC-BY-4.0"),
        Input("prices", "inputs/register/b.csv", "b" * 64, "Another", url="https://example.org/b.csv", included=False),
    ]
    listed = {name: {"bytes": 1, "sha256": "a" * 64} for name in ("Snakefile", inputs[0].path, "results/claims.csv")}
    return json.loads(crate_metadata(Deposit("reproduction", "A study", inputs=inputs), listed, citation))


def test_every_term_is_in_the_context(write):
    crate = described(write("CITATION.cff", CITATION))
    standard, own = crate["@context"]
    used = {key for entity in crate["@graph"] for key in entity} - {"@id", "@type"}
    for entity in crate["@graph"]:
        used.update(entity["@type"] if isinstance(entity["@type"], list) else [entity["@type"]])
    assert standard == "https://w3id.org/ro/crate/1.1/context"
    assert used - IN_CONTEXT == set(own) == {"creditText", "sha256"}


def test_authors_keep_their_particles_orcids_and_affiliations(write):
    graph = {entity["@id"]: entity for entity in described(write("CITATION.cff", CITATION))["@graph"]}
    anna, second, group = (graph[author["@id"]] for author in graph["./"]["author"])
    assert (anna["@id"], anna["name"], anna["familyName"]) == (ORCID, "Anna van der Meer Jr.", "van der Meer")
    assert (second["name"], second["affiliation"]) == ("Min No", anna["affiliation"])
    assert graph[anna["affiliation"]["@id"]]["name"] == "Universität Wien"
    assert (group["@type"], group["name"]) == ("Organization", "The Grid Group")


@pytest.mark.parametrize(
    ("author", "said"),
    [
        ("Jo Bloggs", "give an author as"),
        ("{email: jo@example.org}", "no name"),
        ("{family-names: Bloggs, orcid: 1234}", "must look like"),
        ("{family-names: Bloggs, orcid: 0000-0002-1825-0097}", "same orcid"),
        ("{family-names: Bloggs, affiliation: [Leeds, York]}", "one piece of text"),
    ],
)
def test_a_faulty_author_is_named_by_line(write, author, said):
    with pytest.raises(InputError, match=f"CITATION.cff, line 10: .*{said}"):
        described(write("CITATION.cff", f"{CITATION}  - {author}\n"))
