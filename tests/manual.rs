//! The README and the manual say what the product does.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = root().join("docs").read_dir().unwrap().map(|file| file.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
}

#[test]
fn the_readme_shows_the_real_error() {
    let snapshot = read("tests/ui/exp.stderr");
    let shown: Vec<_> = snapshot.lines().filter(|line| !line.contains("-->") && line.trim() != "|").collect();
    assert!(read("README.md").replace('\r', "").contains(&shown.join("\n")));
}

#[test]
fn every_page_is_linked_and_has_its_samples_run() {
    let (readme, library) = (read("README.md"), read("src/lib.rs"));
    let run = library.lines().find(|line| line.trim().starts_with("pages!(")).unwrap();
    for page in pages() {
        let name = page.file_stem().unwrap().to_str().unwrap();
        assert!(readme.contains(&format!("(docs/{name}.md)")) && run.contains(name), "{name}");
    }
}
