//! Which module may use which. Above all, a learner cannot look up the answer.
#![cfg(not(target_arch = "wasm32"))]

use std::fs;
use std::path::{Path, PathBuf};

/// Each layer and what it may use, besides itself, `error`, `field` and `text`.
const LAYERS: [(&str, &[&str]); 11] = [
    ("numerics", &[]),
    ("market", &["numerics"]),
    ("policy", &["numerics"]),
    ("learn", &["numerics", "policy"]),
    ("solve", &["numerics", "market", "policy"]),
    ("simulate", &["numerics", "market", "policy"]),
    ("history", &["numerics", "market", "policy"]),
    ("scenario", &["numerics", "market", "policy", "solve", "simulate", "learn"]),
    (
        "experiment",
        &["numerics", "market", "policy", "solve", "simulate", "history", "learn", "scenario"],
    ),
    (
        "figure",
        &["numerics", "market", "policy", "solve", "simulate", "history", "scenario", "experiment"],
    ),
    (
        "paper",
        &["numerics", "market", "policy", "solve", "simulate", "scenario", "experiment", "figure"],
    ),
];

/// Each source file under `folder` with its text, leaving out tests.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let (mut waiting, mut found) =
        (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)], Vec::new());
    while let Some(path) = waiting.pop() {
        if ["tests", "scalar"].map(|name| Some(name.as_ref())).contains(&path.file_stem()) {
            continue;
        }
        if path.is_dir() {
            waiting.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let text = fs::read_to_string(&path).unwrap();
            found.push((path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned()));
        }
    }
    assert!(!found.is_empty());
    found
}

#[test]
fn each_layer_uses_only_those_below_it() {
    for (layer, allowed) in LAYERS {
        for (path, text) in sources(layer) {
            assert!(!text.contains("super::super"), "{path:?} hides what it uses");
            assert!(
                !text.contains("wasm_bindgen") && !text.contains("println!"),
                "{path:?} knows the browser or the terminal"
            );
            for after in text.split("crate::").skip(1) {
                let used: String =
                    after.chars().take_while(|letter| letter.is_alphanumeric()).collect();
                assert!(
                    [layer, "error", "field", "text"]
                        .iter()
                        .chain(allowed)
                        .any(|name| *name == used),
                    "{path:?} uses crate::{used}"
                );
            }
        }
    }
}

#[test]
fn the_general_learner_names_no_market() {
    for (path, text) in sources("learn/general") {
        for word in ["market::", "heston", "scholes", "paper", "forms"] {
            assert!(!text.to_lowercase().contains(word), "{path:?} says {word}");
        }
    }
}
