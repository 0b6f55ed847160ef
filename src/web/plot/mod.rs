//! Draws any [`Chart`] on a canvas, reads values off it and exports it.

mod draw;
mod export;
mod frame;
mod layout;
mod number;
mod pen;
mod read;
mod scale;
#[cfg(test)]
mod tests;
mod theme;
mod ticks;

use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::figure::model::Chart;

#[wasm_bindgen]
pub struct Plot {
    chart: Chart,
    /// As last drawn.
    frame: Option<frame::Frame>,
}

#[wasm_bindgen]
impl Plot {
    #[wasm_bindgen(constructor)]
    pub fn new(chart: JsValue) -> Result<Plot, JsValue> {
        let chart = serde_wasm_bindgen::from_value(chart)?;
        Ok(Self { chart, frame: None })
    }

    /// Fills a canvas that has `density` pixels to each CSS pixel.
    pub fn draw(
        &mut self,
        canvas: &HtmlCanvasElement,
        density: f64,
        theme: JsValue,
    ) -> Result<(), JsValue> {
        let theme: theme::Theme = serde_wasm_bindgen::from_value(theme)?;
        let pen = pen::Pen::new(canvas, density, theme.font())
            .ok_or_else(|| JsError::new("This browser gives the page no canvas to draw on."))?;
        let [width, height] = [canvas.width(), canvas.height()].map(|n| f64::from(n) / density);
        let measure = |text: &str, style| pen.measure(text, style);
        let layout = layout::lay_out(&self.chart, width, height, &measure);
        draw::paint(pen, &theme, &self.chart, &layout, (width, height));
        self.frame = Some(layout.frame);
        Ok(())
    }

    /// The values nearest to (`x`, `y`), after `right` and `down` steps; undefined without data.
    pub fn read(&self, x: f64, y: f64, right: f64, down: f64) -> Result<JsValue, JsValue> {
        let reading =
            (self.frame.as_ref()).and_then(|at| read::read(&self.chart, at, (x, y), (right, down)));
        Ok(serde_wasm_bindgen::to_value(&reading)?)
    }

    /// Where a point of the data was last drawn, in CSS pixels.
    pub fn place(&self, x: f64, y: f64) -> Option<Vec<f64>> {
        self.frame.map(|frame| <[f64; 2]>::from(frame.place((x, y))).into())
    }

    pub fn csv(&self) -> String {
        export::csv(&self.chart)
    }

    pub fn description(&self) -> String {
        export::description(&self.chart)
    }
}
