//! A scenario as the fragment of a link: `v=1&model=paper&k1=0.015&…&end`.
//!
//! Every field is written out, so that a link never depends on a default, and `end` shows that
//! nothing was cut off.

use super::names::GivenFields;
use super::parameter::key_of;
use super::typed::as_text;
use super::version::{VERSION, check_version};
use super::writing::WrittenField;
use super::{PARAMETERS, Scenario};
use crate::error::{Error, Result};
use serde_json::Value;
use text::{float, quoted, suggestion};

const LONGEST: usize = 500_000;

impl Scenario {
    pub(crate) fn to_link(&self) -> String {
        let mut link = form_urlencoded::Serializer::new(format!("v={VERSION}"));
        for entry in self.entries() {
            link.append_pair(key_of(entry.path), &as_text(&entry.value));
        }
        link.append_key_only("end").finish()
    }

    /// The fields, by path and as text, in which it differs from any of `others`. Those that only
    /// follow other fields, or that another market lacks, are left out.
    pub(crate) fn differences<'a>(
        &self,
        others: impl Iterator<Item = &'a Self>,
    ) -> Vec<(&'static str, String)> {
        let theirs = Vec::from_iter(others.flat_map(Self::entries));
        let differs = |own: &WrittenField| {
            theirs.iter().any(|other| {
                let both_follow = own.follows_others && other.follows_others;
                other.path == own.path && other.value != own.value && !both_follow
            })
        };
        let differing = self.entries().into_iter().filter(differs);
        differing.map(|entry| (entry.path, as_text(&entry.value))).collect()
    }

    pub(crate) fn from_link(fragment: &str) -> Result<Self> {
        if fragment.len() > LONGEST {
            return Err(Error::input(
                "",
                "This link is too long to hold a scenario. Copy it again.",
            ));
        }
        let pairs: Vec<_> =
            form_urlencoded::parse(fragment.trim().trim_start_matches('#').as_bytes()).collect();
        let version = pairs.iter().find(|(key, _)| key == "v").and_then(|(_, text)| float(text));
        check_version(version.map(Value::from).as_ref(), "link")?;
        // A link at the end of a sentence often picks up its punctuation.
        let is_end = |key: &str| key.trim_end_matches(['.', ',', ')']) == "end";
        let Some((_, fields)) = pairs.split_last().filter(|((key, _), _)| is_end(key)) else {
            return Err(Error::input(
                "",
                "This link is cut off: it should finish with \"&end\". Copy the whole link again.",
            ));
        };
        if pairs.iter().filter(|(key, _)| key == "v").count() > 1 {
            return Err(Error::input("version", "this link gives it twice. Remove one."));
        }
        let mut given = GivenFields::new();
        for (key, text) in fields.iter().filter(|(key, _)| key != "v") {
            let parameter =
                PARAMETERS.iter().find(|parameter| parameter.key() == key).ok_or_else(|| {
                    let known: Vec<_> =
                        PARAMETERS.iter().map(|parameter| parameter.key()).collect();
                    Error::input(
                        "",
                        format!(
                            "This link has the unknown field {}. {}",
                            quoted(key),
                            suggestion(key, &known)
                        ),
                    )
                })?;
            let path = parameter.field.path;
            if given.iter().any(|(earlier, _)| *earlier == path) {
                return Err(Error::input(path, "this link gives it twice. Remove one."));
            }
            given.push((path, text.as_ref().into()));
        }
        Self::from_given(given)
    }
}
