//! The four rules and the cost bounds, one group of functions at a time, callees first.

mod cost;
mod descent;
mod flow;
mod graph;
mod group;
mod roles;
mod signature;
mod size;
mod stride;
mod tiers;
mod trace;

use crate::error::Errors;
use crate::summary::Summary;
use crate::types::program::{Definition, FnId, Function, Program};
use group::Group;
use std::collections::{BTreeMap, BTreeSet};
use tiers::TierGraph;

/// What checking has established. It is complete only if there were no errors.
pub struct Checked {
    /// For each function of the program.
    pub summaries: Vec<Summary>,
    pub groups: Vec<Vec<FnId>>,
    /// The positions of each recursive function's drivers.
    pub drivers: BTreeMap<FnId, Vec<usize>>,
}

pub fn check(program: &Program, errors: &mut Errors) -> Checked {
    let given = |function: &Function| match &function.definition {
        Definition::Imported(summary) => summary.clone(),
        Definition::Trusted => {
            Summary { trusted: [function.text()].into(), ..Summary::constant(function.params.len()) }
        }
        Definition::Checked(_) | Definition::Broken => Summary::constant(function.params.len()),
    };
    let mut checked = Checked {
        summaries: program.functions.iter().map(given).collect(),
        groups: Vec::new(),
        drivers: BTreeMap::new(),
    };
    for ids in group::groups(program) {
        if let Some(group) = errors.take(Group::new(program, &ids)) {
            checked.check_group(program, &group, errors);
        }
        checked.groups.push(ids);
    }
    checked
}

impl Checked {
    fn check_group(&mut self, program: &Program, group: &Group<'_>, errors: &mut Errors) -> Option<()> {
        let roles = roles::choose(group, errors)
            .map_err(|spent| spent.error(group.at(), "proving that this recursion descends"));
        let roles = errors.take(roles)??;
        let graph = TierGraph::new(program, group, &roles.drivers, &self.summaries);
        graph.is_predicative(errors).then_some(())?;
        let bounds = cost::bounds(&graph, &roles, &self.summaries, errors)
            .map_err(|spent| spent.error(group.at(), "bounding the cost of this function"));

        let calls = group.members.iter().flat_map(|member| member.flow.calls());
        let trusted: BTreeSet<_> = calls.flat_map(|call| &self.summaries[call.callee.0].trusted).cloned().collect();
        for (index, (member, bound)) in group.members.iter().zip(errors.take(bounds)?).enumerate() {
            let (relations, tiers) = signature::signature(&graph, index, &roles.drivers, errors);
            self.summaries[member.id.0] = Summary { relations, tiers, bound, trusted: trusted.clone() };
            let drivers = group.slots_of(index).filter(|slot| roles.drivers.contains(slot));
            self.drivers.insert(member.id, drivers.map(|slot| slot.index).collect());
        }
        Some(())
    }
}
