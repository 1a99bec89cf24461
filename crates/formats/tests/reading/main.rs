//! Files as people and other programs write them.

mod books;
mod columns;
mod demands;
mod graphs;
mod lines;
mod maps;
mod names;
mod parallel;
mod physical;
mod planners;
mod plausible;
mod properties;
mod structured;
mod tables;
mod typed;
mod whole;
mod workbooks;

use contraflow_core::model::Link;
use contraflow_formats::import::{Import, read};
use contraflow_formats::input::{Choices, ReadError};

fn open(bytes: impl AsRef<[u8]>) -> Result<Import, ReadError> {
    read("file", bytes.as_ref(), &Choices::default())
}

fn opened(bytes: impl AsRef<[u8]>) -> Import {
    open(&bytes)
        .unwrap_or_else(|error| panic!("{}\n{error}", String::from_utf8_lossy(bytes.as_ref())))
}

/// As in `100 rail, 120`: the length and any name of each link, in the network's order.
fn lengths_and_names(import: &Import) -> String {
    let link = |link: &Link| {
        format!("{} {}", link.length.km(), link.name.as_deref().unwrap_or_default())
            .trim()
            .to_owned()
    };
    Vec::from_iter(import.network.as_ref().unwrap().links.iter().map(link)).join(", ")
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    match open(&bytes) {
        Ok(import) => panic!(
            "{}\nwas read as {:?}",
            String::from_utf8_lossy(bytes.as_ref()),
            import.inspect()
        ),
        Err(error) => error.to_string(),
    }
}

/// As in `A–B 120, B–C 80.5`, in order of name. Then come the nodes that have no link.
fn links(import: &Import) -> String {
    let network = import.network.as_ref().unwrap_or_else(|| panic!("{:?}", import.inspect()));
    let link = |link: &Link| {
        let [a, b] = [link.a, link.b].map(|node| network.name(node));
        format!("{}–{} {}", a.min(b), a.max(b), link.length.km())
    };
    let mut links = Vec::from_iter(network.links.iter().map(link));
    links.sort();
    let lone = (0..network.nodes.len())
        .filter(|&node| network.links.iter().all(|it| it.a != node && it.b != node));
    links.extend(lone.map(|node| network.name(node).into()));
    links.join(", ")
}

/// Names every file that gives other links, so that one run shows them all.
fn assert_links<T: AsRef<[u8]>>(files: impl IntoIterator<Item = T>, wanted: &str) {
    let wrong = files.into_iter().filter_map(|file| {
        let found = open(&file).map(|import| import.network.is_some().then(|| links(&import)));
        (found != Ok(Some(wanted.into())))
            .then(|| format!("{:.400}\n=> {found:.300?}\n", String::from_utf8_lossy(file.as_ref())))
    });
    let wrong = String::from_iter(wrong);
    assert!(wrong.is_empty(), "not {wanted}:\n{wrong}");
}

fn assert_noted(import: &Import, words: &str) {
    assert!(
        import.inspect().notes.iter().any(|note| note.contains(words)),
        "no {words:?} in {:#?}",
        import.inspect().notes
    );
}

fn assert_refused(bytes: impl AsRef<[u8]>, words: &[&str]) {
    let message = refusal(bytes);
    assert!(words.iter().all(|word| message.contains(word)), "no {words:?} in {message}");
}
