"""An EPANET input file, read as version 2.3 reads it, in its state at time zero."""

from pipespec.importing.draft import Draft, Names
from pipespec.importing.epanet_inp import UNUSED, read_sections
from pipespec.importing.epanet_links import LinkWriter
from pipespec.importing.epanet_nodes import Patterns, read_nodes
from pipespec.importing.epanet_options import read_options
from pipespec.importing.epanet_pumps import read_curves
from pipespec.importing.epanet_states import pump_keywords, read_states


def read_epanet(text: str, file: str) -> Draft:
    sections = read_sections(text, file)
    draft = Draft(temperature=293.15, remarks=["This is the state of the EPANET model at time zero."])
    options = read_options(sections, draft)
    draft.fluid = options.fluid
    if options.headloss == "H-W":
        draft.hydraulics = {"method": "hazen_williams", "c_factor": 100}
    patterns, curves = Patterns(sections, options, draft), read_curves(sections)
    nodes = read_nodes(sections, options, patterns, draft)
    links = read_states(sections, options, patterns, nodes, draft)
    draft.link_names = Names(links)
    writer = LinkWriter(draft, options, nodes, curves, links)
    for link in links.values():
        writer.add(link)
    used = {line.words[at] for line in sections["PUMPS"] if (at := pump_keywords(line).get("HEAD"))}
    used |= {word for link in links.values() if link.kind == "PCV" for word in link.line.words[7:8]}
    for name in curves:
        if name not in used:
            draft.lose("curves other than those of pump head and valve position", name)
    for section, what in UNUSED.items():
        draft.lose(what, count=len(sections[section]))
    return draft
