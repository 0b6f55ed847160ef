//! Several correlated assets on one factor, or on none. Each asset alone is a custom market.

use super::custom::{self, Custom};
use super::model::{RATES, START, USUAL_RATE};
use super::{Coefficients, Dynamics, FactorFields, Premium};
use crate::error::{Error, Result};
use crate::field::{ANY, AssetFields, Correlation, Field, FieldVisitor, Names, Slot};
use crate::numerics::matrix::{Cholesky, Matrix};
use std::sync::Arc;
use text::{counted, exact, quoted};

pub const MOST_ASSETS: usize = 100;
/// The other columns of the tables that have one for each asset.
const RESERVED: [&str; 4] = ["path", "t", "y", "cash"];
/// Correlations this close are equal, and a pivot this small is 0.
const ROUNDING: f64 = 1e-9;

const ASSETS: Field = Field::new(
    "market.assets",
    "",
    "Assets",
    "Each has a name, an excess return and a volatility (numbers, or formulas in y), and rho, its correlation with the factor.",
)
.required(
    r#"[{"name": "stocks", "excess": 0.05, "volatility": 0.16}, {"name": "bonds", "excess": 0.015, "volatility": 0.07}]"#,
);
const CORRELATION: Field = Field::new(
    "market.correlation",
    "C",
    "Correlation between assets",
    "One number for every pair, or the whole matrix in the order of the assets.",
)
.aliases("correlations corr");
const DRIFT: Field = Field { example: None, ..custom::DRIFT };
const DIFFUSION: Field = Field { example: None, ..custom::DIFFUSION };
const DOMAIN: Field = Field { example: None, ..custom::DOMAIN };

#[derive(Clone, Debug, PartialEq)]
pub struct MultiAsset {
    constants: Vec<(String, f64)>,
    fields: Vec<AssetFields>,
    correlation: Correlation,
    /// Both are empty, and there is no domain, in a market without a factor.
    drift: String,
    diffusion: String,
    domain: Option<[f64; 2]>,
    rate: String,
    /// What `check` makes of those.
    assets: Arc<Assets>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Assets {
    /// The user's own text.
    pub names: Vec<String>,
    /// Each with its correlation with the factor.
    pub(super) alone: Vec<(Custom, f64)>,
    /// C
    pub correlation: Arc<Matrix>,
    /// The root of C − ρρᵀ, the covariance of the noise that the factor does not share.
    pub unspanned: Cholesky,
}

impl Default for MultiAsset {
    fn default() -> Self {
        let (constants, fields, drift, diffusion, domain, assets) = Default::default();
        let (correlation, rate) = (Correlation::Common(0.0), exact(USUAL_RATE));
        Self { constants, fields, correlation, drift, diffusion, domain, rate, assets }
    }
}

impl MultiAsset {
    /// It has the factor and the rate of them all.
    fn first(&self) -> &Custom {
        &self.assets.alone[0].0
    }

    fn check_names(&self) -> Result<()> {
        if !(1..=MOST_ASSETS).contains(&self.fields.len()) {
            let message =
                format!("this has {} assets. Give 1 to {MOST_ASSETS}.", self.fields.len());
            return Err(Error::input(ASSETS.path, message));
        }
        for (index, AssetFields { name, .. }) in self.fields.iter().enumerate() {
            let fault = if name.is_empty() || name.contains(char::is_control) {
                "is not one line of text"
            } else if RESERVED.contains(&name.as_str()) {
                "is the name of another column in tables of paths and policies"
            } else if self.fields[..index].iter().any(|earlier| earlier.name == *name) {
                "is a duplicate: two assets have that name"
            } else {
                continue;
            };
            let message = format!("{} {fault}. Give each asset a name of its own.", quoted(name));
            return Err(Error::input(&format!("{}[{index}].name", ASSETS.path), message));
        }
        Ok(())
    }

    fn check_factor(&self) -> Result<()> {
        let given = [!self.drift.is_empty(), !self.diffusion.is_empty(), self.domain.is_some()];
        match [DRIFT, DIFFUSION, DOMAIN].iter().zip(given).find(|(_, is_given)| !is_given) {
            Some((missing, _)) if given.contains(&true) => Err(Error::input(
                missing.path,
                "a factor needs market.drift, market.diffusion and market.domain. Add this one, or \
                 remove the others for a market without a factor.",
            )),
            _ => self.domain.map_or(Ok(()), custom::check_domain),
        }
    }

    fn alone(&self, index: usize) -> Result<(Custom, f64)> {
        let AssetFields { name, excess, volatility, rho } = &self.fields[index];
        let [drift, diffusion] =
            [&self.drift, &self.diffusion].map(|text| if text.is_empty() { "0" } else { text });
        let texts = [excess, volatility, drift, diffusion, &self.rate];
        let market = Custom::new(texts, self.domain.unwrap_or_default(), &self.constants).map_err(
            |error| match error.field().and_then(|path| path.strip_prefix("market.")) {
                Some(key @ ("excess" | "volatility")) => {
                    let path = format!("{}[{index}].{key}", ASSETS.path);
                    error.about(&path).concerning(&quoted(name))
                }
                _ => error,
            },
        )?;
        Ok((market, if self.domain.is_some() { *rho } else { 0.0 }))
    }

    fn matrix(&self) -> Result<Matrix> {
        let (size, refuse) =
            (self.fields.len(), |fault: String| Err(Error::input(CORRELATION.path, fault)));
        let rows = match &self.correlation {
            Correlation::Common(common) => {
                return Ok(Matrix::from_fn(size, |i, j| if i == j { 1.0 } else { *common }));
            }
            Correlation::Rows(rows) => rows,
        };
        if rows.len() != size || rows.iter().any(|row| row.len() != size) {
            return refuse(format!(
                "the market has {}, so this must be {} of {}. Give that, or one number for every pair.",
                counted(size, "asset"),
                counted(size, "row"),
                counted(size, "number")
            ));
        }
        for (i, j) in (0..size).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let (due, remedy) = match i == j {
                true => (1.0, "Put 1 on the diagonal: these are correlations, not covariances."),
                false => (rows[j][i], "Make the matrix symmetric."),
            };
            if (rows[i][j] - due).abs() > ROUNDING {
                let [found, due] = [rows[i][j], due].map(exact);
                return refuse(format!(
                    "row {} has {found} in column {}, where {due} is due. {remedy}",
                    i + 1,
                    j + 1
                ));
            }
        }
        Ok(Matrix::from_fn(size, |i, j| if i == j { 1.0 } else { rows[i][j].midpoint(rows[j][i]) }))
    }

    /// Names the first asset that those before it would determine.
    fn check_definite(&self, matrix: &Matrix) -> Result<()> {
        let is_sound = |size: usize| {
            let margin = |i, j| matrix[i][j] - if i == j { ROUNDING } else { 0.0 };
            Matrix::from_fn(size, margin).cholesky().is_some()
        };
        let sizes = Vec::from_iter(1..=matrix.size());
        match self.fields.get(sizes.partition_point(|&size| is_sound(size))) {
            None => Ok(()),
            Some(culprit) => Err(Error::input(
                CORRELATION.path,
                format!(
                    "this is not positive definite: a mix of {} and the assets before it would have \
                     no variance, or less. Bring its correlations nearer to 0, or remove it.",
                    quoted(&culprit.name)
                ),
            )),
        }
    }
}

impl Dynamics for MultiAsset {
    fn names(&self) -> Names {
        ["multi-asset", "Several assets"]
    }

    fn declare(&mut self, visitor: &mut dyn FieldVisitor) -> Result<()> {
        visitor.visit(&custom::CONSTANTS, Slot::Constants(&mut self.constants))?;
        visitor.visit(&ASSETS, Slot::Assets(&mut self.fields))?;
        visitor.visit(&CORRELATION, Slot::Correlation(&mut self.correlation))?;
        for (field, text) in [(&DRIFT, &mut self.drift), (&DIFFUSION, &mut self.diffusion)] {
            visitor.visit(field, Slot::Formula(text))?;
            if text.is_empty() {
                visitor.is_unused();
            }
        }
        visitor.visit(&DOMAIN, Slot::Interval(&mut self.domain))?;
        visitor.visit(&custom::SHORT_RATE, Slot::NumberOrFormula(&mut self.rate, RATES))?;
        Ok(())
    }

    fn factor_fields(&self) -> Option<FactorFields> {
        let [low, high] = self.support();
        Some(FactorFields {
            correlation: 0.0,
            start: low.midpoint(high),
            start_field: &START,
            start_range: ANY,
        })
    }

    fn check(&mut self) -> Result<()> {
        self.check_names()?;
        self.check_factor()?;
        let alone =
            (0..self.fields.len()).map(|index| self.alone(index)).collect::<Result<Vec<_>>>()?;
        let matrix = self.matrix()?;
        self.check_definite(&matrix)?;
        let unspanned = Matrix::from_fn(alone.len(), |i, j| matrix[i][j] - alone[i].1 * alone[j].1)
            .semidefinite_cholesky(ROUNDING)
            .ok_or_else(|| {
                Error::input(
                    ASSETS.path,
                    "the assets' rho do not fit market.correlation: together they are not a \
                     correlation matrix. Bring the rho nearer to 0, or let assets that follow the \
                     factor be more correlated with one another.",
                )
            })?;
        let names = self.fields.iter().map(|asset| asset.name.clone()).collect();
        self.assets = Assets { names, alone, correlation: matrix.into(), unspanned }.into();
        Ok(())
    }

    fn assets(&self) -> Option<&Assets> {
        Some(&self.assets)
    }

    fn at(&self, y: f64) -> Coefficients {
        self.first().at(y)
    }

    fn support(&self) -> [f64; 2] {
        self.domain.unwrap_or_default()
    }

    fn premium(&mut self, _: f64, _: f64) -> Option<Premium<'_>> {
        None
    }

    fn constants(&self) -> &[(String, f64)] {
        &self.constants
    }

    fn rate_varies(&self) -> bool {
        self.first().rate_varies()
    }

    fn riskless_ends(&self) -> [bool; 2] {
        [0, 1].map(|side| self.assets.alone.iter().any(|(asset, _)| asset.riskless_ends()[side]))
    }
}
