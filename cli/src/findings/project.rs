//! The findings of the project in the current folder. Like `select`, this builds nothing and leaves the record alone.

use artifact::Result;
use artifact::asg::Asg;
use artifact::covered::NodeCoverage;

use super::Findings;
use crate::daily::selection::{Choice, Selection};
use crate::project::{Analyser, Project, Snapshot, Store, changes_outside_sources};

pub fn findings(choice: Choice, of_last_run: bool) -> Result<Findings> {
    let store = Store::of_current_folder()?;
    let record = store.load()?;
    let (record, later) = if of_last_run { (store.load_previous()?, Some(record)) } else { (record, None) };
    let project = Project::open(store)?;
    let baseline = project.baseline(record)?;
    let (now, coverage_since) = match later {
        Some(later) => (later.inputs, Some(later.coverage)),
        None => (Snapshot::take(&project, &baseline.layout)?.inputs_after(&baseline)?, None),
    };
    let outside = changes_outside_sources(&project, &baseline, &now)?;
    let Selection { mut dictionary, changes, suite, .. } = choice.select(&project, &baseline, &now, &outside)?;
    if changes.is_empty() && !of_last_run && project.store.previous_path().exists() {
        eprintln!("Nothing has changed since the last run. --last-run shows the changes that it tested.");
    }

    let (analyser, before) = (Analyser::new(&project.store, &baseline.layout), &baseline.record.inputs);
    let mut asg = Asg::default();
    if changes.changes.len() > outside.len() {
        let (old, new) = (analyser.extract(before)?, analyser.extract(&now)?);
        (asg, dictionary) = (slicer::between(&old, &new), new.dictionary);
    }
    asg.changes = changes;
    let texts = analyser.texts(before)?.into_iter().chain(analyser.texts(&now)?).collect();
    let title = project.store.root.file_name().unwrap_or_default().display().to_string();
    let coverage = baseline.record.coverage;
    let covered = NodeCoverage::of_recording(&coverage, &asg);
    Ok(Findings {
        title,
        asg,
        dictionary,
        coverage,
        coverage_since,
        covered,
        suite,
        strategy: choice.strategy(),
        caveat: None,
        texts,
    })
}
