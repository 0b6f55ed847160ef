//! The page's study of a reader's own prices.

use crate::boundary::{Result, from_js, relay, to_js};
use entrofolio::reading::Files;
use entrofolio::unstable::page::prices::{self, Decoder, Study};
use js_sys::Function;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct PriceStudy(Study);

/// The kinds of file that a module reads.
#[wasm_bindgen]
pub struct Formats(pub(crate) Decoder);

#[wasm_bindgen(js_name = textOnly)]
pub fn text_only() -> Formats {
    Formats(Decoder::TEXT)
}

#[wasm_bindgen(js_name = needsDecoder)]
pub fn needs_decoder(bytes: &[u8]) -> bool {
    prices::needs_decoder(bytes)
}

#[wasm_bindgen]
impl PriceStudy {
    #[wasm_bindgen(constructor)]
    pub fn new(
        prices: &[u8],
        factor: Option<Vec<u8>>,
        rate: Option<Vec<u8>>,
        settings: &JsValue,
        formats: Formats,
        weights: Option<Vec<u8>>,
    ) -> Result<Self> {
        let mut files = Files::new(prices);
        (files.factor, files.rate) = (factor.as_deref(), rate.as_deref());
        Ok(Self(Study::new(files, weights.as_deref(), &from_js(settings)?, formats.0)?))
    }

    pub fn findings(&self) -> Result<JsValue> {
        to_js(&self.0.findings())
    }

    pub fn fit(&self, settings: &JsValue, on_progress: &Function) -> Result<JsValue> {
        to_js(&self.0.fit(&from_js(settings)?, &mut relay(on_progress))?)
    }

    pub fn test(&mut self, settings: &JsValue, on_progress: &Function) -> Result<JsValue> {
        to_js(&self.0.test(&from_js(settings)?, &mut relay(on_progress))?)
    }

    #[wasm_bindgen(js_name = byDate)]
    pub fn by_date(
        &mut self,
        settings: &JsValue,
        strategy: &str,
        of_holdings: bool,
    ) -> Result<String> {
        Ok(self.0.by_date(&from_js(settings)?, strategy, of_holdings)?)
    }
}

#[wasm_bindgen(js_name = inPageWords)]
pub fn in_page_words(message: &str) -> Result<JsValue> {
    to_js(&prices::in_page_words(message))
}

#[wasm_bindgen(js_name = largestPriceFile)]
pub fn largest_price_file() -> usize {
    prices::LARGEST_FILE
}

#[wasm_bindgen(js_name = simulatedPrices)]
pub fn simulated_prices(years: u32) -> Result<String> {
    Ok(prices::simulated_prices(years)?)
}
