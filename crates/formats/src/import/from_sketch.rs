//! Turns a sketch into a valid network and demands, with a note for each kind of change.

use std::collections::BTreeMap;
use std::mem::take;

use contraflow_core::model::{Network, limits};

use super::{DemandList, Import};
use crate::cleaning::demands::usable_demands;
use crate::cleaning::links::{self, Links};
use crate::cleaning::nodes::{add_link_ends, listed_nodes};
use crate::cleaning::plausible::{service, settle_lengths, shape};
use crate::cleaning::{ends, geography, lines, segments};
use crate::input::limits::check_count;
use crate::input::{Choices, Flaw, Result};
use crate::sketch::names::{self, Directory, canonical};
use crate::sketch::notes::tally;
use crate::sketch::{DemandRow, Sketch, ducts};

pub(crate) fn clean(file: &str, mut sketch: Sketch, choices: &Choices) -> Result<Import> {
    let (mut notes, mut routine) = (take(&mut sketch.notes), take(&mut sketch.routine));
    if sketch.links.is_empty() && sketch.demands.is_empty() && !sketch.nodes.is_empty() {
        shape::check_nodes_alone(&sketch, &mut notes)?;
    }
    segments::multiply_spans(&mut sketch.links, &mut notes);
    segments::join(&mut sketch.links, !choices.as_released, &mut notes);
    geography::place_at_ends(&mut sketch.nodes, &sketch.links);
    service::drop_dead_links(&mut sketch.links, &mut notes);
    service::drop_other_media(&mut sketch.links, &mut notes);
    shape::drop_odd_rows(&mut sketch, &mut notes)?;
    let mut nodes = listed_nodes(take(&mut sketch.nodes), &mut notes);
    check_count("nodes", nodes.len(), limits::NODES)?;
    ends::match_ends(&nodes, &mut sketch.links, &mut notes)?;
    add_link_ends(&mut nodes, &sketch.links, &mut notes)?;
    let directory = Directory::new(&nodes, canonical);
    let has_network = !sketch.links.is_empty() || sketch.demands.is_empty();
    let is_unit_open =
        has_network && settle_lengths(&mut sketch, &mut nodes, &directory, choices, &mut notes)?;
    lines::read(&mut sketch.links, choices, &mut notes)?;
    let Links { links, unmeasured, are_merged } =
        links::build(&sketch, &directory, choices, &mut notes, &mut routine)?;
    let mut rows = usable_demands(sketch.demands, &mut notes)?;
    if links.is_empty() && rows.is_empty() && (nodes.is_empty() || !sketch.links.is_empty()) {
        let message =
            "The file has no link or demand between two nodes. Add some, or open another.";
        return Err(Flaw::new(message));
    }
    let aliases = sketch.aliases.into_iter();
    let aliases =
        BTreeMap::from_iter(aliases.filter_map(|(alias, id)| Some((alias, directory.find(&id)?))));
    let own_ids = Vec::from_iter(nodes.iter().map(|node| node.id.clone()));
    if sketch.known_by_label {
        let shared = names::name_by_label(&mut nodes);
        tally(&mut notes, "Nodes that share a label, told apart by their ids", &shared);
    }
    if !sketch.by_position {
        for name in rows.iter_mut().flat_map(DemandRow::ends_mut) {
            if let Some(node) = aliases.get(name).copied().or_else(|| directory.find(name)) {
                name.clone_from(&nodes[node].id);
            }
        }
    }
    let what = "Names that differ from another only in case, kept as separate nodes";
    tally(&mut notes, what, &names::case_variants(nodes.iter().map(|node| &node.id)));

    let demands = (!rows.is_empty()).then(|| DemandList {
        file: file.into(),
        gbps_per_unit: sketch.unit.gbps(),
        unit: sketch.unit,
        rows,
        by_position: sketch.by_position,
        listed_nodes: nodes.len(),
    });

    let mut import = Import {
        demands,
        preview: sketch.preview,
        own_ids,
        aliases,
        unit_basis: sketch.unit_basis,
        is_unit_open,
        has_merged_links: are_merged,
        ..Import::named(file, &sketch.format)
    };
    if !links.is_empty() {
        let mut network = Network { nodes, links };
        import.stand_ins = geography::measure(&mut network, &unmeasured, &mut notes);
        network.check().map_err(|error| Flaw::new(error.to_string()))?;
        shape::describe_pieces(&network, &sketch.links, &mut notes);
        ducts::note(&network, &mut notes, &mut routine);
        import.network = Some(network.into());
    } else if import.demands.is_none() {
        import.nodes = nodes;
    }
    Ok(Import { notes, routine, ..import })
}
