//! A message about prices, in the page's words: each option that it names goes by its control's label.

use crate::api::prices::BACKTEST_OPTIONS;
use serde::Serialize;
use text::options::Kind;
use text::remedy::{Remedy, Wording, flag, remedies, worded};

#[derive(Serialize)]
pub struct Worded {
    text: String,
    remedies: Vec<Offer>,
}

/// A remedy that the page can offer as a button.
#[derive(Serialize)]
struct Offer {
    option: &'static str,
    /// What the button sets. Without a value, it leads to the option's control.
    value: Option<String>,
    /// What stands for it in the text.
    words: String,
}

pub fn in_page_words(message: &str) -> Worded {
    // An error begins with the name of the option at fault, which is a remedy too.
    let is_option =
        |name: &str| BACKTEST_OPTIONS.iter().copied().flatten().any(|own| own.name == name);
    let message = match message.split_once(": ") {
        Some((name, rest)) if is_option(name) => format!("{}: {rest}", flag(name)),
        _ => message.to_owned(),
    };
    let offer = |remedy: Remedy| Offer {
        option: remedy.option.name,
        value: remedy
            .value
            .or((remedy.option.kind == Kind::Switch).then_some("true"))
            .map(Into::into),
        words: remedy.worded(Wording::Control),
    };
    Worded {
        text: worded(&message, BACKTEST_OPTIONS, Wording::Control),
        remedies: remedies(&message, BACKTEST_OPTIONS).into_iter().map(offer).collect(),
    }
}
