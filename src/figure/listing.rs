//! How a figure is declared, and how one is made by its name.

use super::Request;
use super::compose::{NEEDS_FREE_TRADING, NEEDS_ONE_STOCK};
use super::model::Figure;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::scenario::Scenario;
use text::{exact, quoted, significant, suggestion};

type Maker = fn(&Request, Progress) -> Result<Figure>;

/// A figure's declaration. Unless it says more, the figure is about one stock that is traded for free.
pub struct Listing {
    pub name: &'static str,
    make: Maker,
    pub option_names: &'static [&'static str],
    takes_assets: bool,
    takes_trading: bool,
    /// Whether its numbers are at the risk aversion η + ν, which a note then says.
    notes_ambiguity: bool,
}

impl Listing {
    pub const fn new(name: &'static str, make: Maker) -> Self {
        let (takes_assets, takes_trading, notes_ambiguity) = (false, false, true);
        Self { name, make, option_names: &[], takes_assets, takes_trading, notes_ambiguity }
    }

    pub const fn options(self, option_names: &'static [&'static str]) -> Self {
        Self { option_names, ..self }
    }

    /// It applies to several assets too.
    pub const fn with_assets(self) -> Self {
        Self { takes_assets: true, ..self }
    }

    /// It applies to a scenario with trading costs too.
    pub const fn with_trading(self) -> Self {
        Self { takes_trading: true, ..self }
    }

    /// The usual note on ambiguity would be untrue of it.
    pub const fn without_ambiguity_note(self) -> Self {
        Self { notes_ambiguity: false, ..self }
    }

    /// It has a market and an investor of its own, so it applies to every scenario.
    pub const fn on_its_own_market(self) -> Self {
        self.with_assets().with_trading().without_ambiguity_note()
    }

    /// Why the figure does not apply to this scenario, if it does not.
    pub fn objection(&self, scenario: &Scenario) -> Option<&'static str> {
        if scenario.assets().is_some() && !self.takes_assets {
            return Some(NEEDS_ONE_STOCK);
        }
        (scenario.trading.is_some() && !self.takes_trading).then_some(NEEDS_FREE_TRADING)
    }

    fn check_options(&self, request: &Request) -> Result<()> {
        let mut given = request.options.as_object().into_iter().flat_map(|options| options.keys());
        let Some(unknown) = given.find(|name| !self.option_names.contains(&name.as_str())) else {
            return Ok(());
        };
        let remedy = match self.option_names {
            [] => "It takes none.".into(),
            known => format!("Use one of: {}.", known.join(", ")),
        };
        let (name, unknown) = (self.name, quoted(unknown));
        Err(Error::input("", format!("The figure {name} has no option {unknown}. {remedy}")))
    }
}

/// Makes one of these figures. One that does not apply to the scenario holds only a note that says so.
pub fn figure_among(
    groups: &[&[Listing]],
    name: &str,
    request: &Request,
    progress: Progress,
) -> Result<Figure> {
    let name = match name {
        "policy" | "learning-policy" if request.scenario.assets().is_some() => "portfolio",
        "policy" | "learning-policy" if request.scenario.trading.is_some() => "no-trade",
        name => name,
    };
    let listings = || groups.iter().copied().flatten();
    let Some(listing) = listings().find(|listing| listing.name == name) else {
        let remedy = suggestion(name, &Vec::from_iter(listings().map(|listing| listing.name)));
        return Err(Error::input("", format!("There is no figure {}. {remedy}", quoted(name))));
    };
    listing.check_options(request)?;
    if let Some(objection) = listing.objection(&request.scenario) {
        return Ok(Figure::default().note(objection));
    }
    // A figure that was stopped must not pass for one whose values are not finite.
    let mut verdict = Ok(());
    let figure = (listing.make)(request, &mut |share| {
        progress(share).inspect_err(|stop| verdict = Err(stop.clone()))
    });
    let figure = verdict.and(figure)?;
    let is_noted = listing.notes_ambiguity && figure.charts.len() + figure.tables.len() > 0;
    Ok(figure.note_if(about_ambiguity(&request.scenario).filter(|_| is_noted)))
}

pub fn about_ambiguity(scenario: &Scenario) -> Option<String> {
    let aversion = exact(significant(scenario.problem.investor.risk_aversion, 12));
    (scenario.ambiguity() > 0.0).then(|| {
        format!("With ambiguity ν, this shows and scores the investor who chooses alike: her risk aversion is η + ν = {aversion}.")
    })
}
