//! Strokes, fills and text in CSS pixels, through plotters' canvas backend.
//!
//! plotters works in whole pixels, which makes gentle curves ragged, and knows nothing of dense
//! screens. So the context is scaled until its unit is a small part of a pixel, and shapes go to
//! the backend directly, as a `DrawingArea` would clamp such coordinates to the canvas's size.

use plotters::prelude::{Color, DrawingBackend, RGBAColor, RGBColor};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontFamily, FontStyle, FontTransform};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::frame::{Point, Rectangle};
use super::layout::{Label, Style};

/// The backend's units in a CSS pixel.
const FINE: f64 = 12.0;

/// A call on a 2D context fails only for arguments that this type never passes, so results are dropped.
pub struct Pen<'a> {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
    font: &'a str,
    /// Device pixels in a CSS pixel.
    density: f64,
}

impl<'a> Pen<'a> {
    pub fn new(canvas: &HtmlCanvasElement, density: f64, font: &'a str) -> Option<Self> {
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        let unit = density / FINE;
        context.set_transform(unit, 0.0, 0.0, unit, 0.0, 0.0).ok()?;
        context.set_line_join("round");
        Some(Self {
            backend: CanvasBackend::with_canvas_object(canvas.clone())?,
            context,
            font,
            density,
        })
    }

    pub fn measure(&self, text: &str, style: Style) -> f64 {
        let (weight, size) = type_face(style);
        let font = format!("{} {size}px {}", weight.as_str(), self.font);
        self.context.set_font(&font);
        (self.context.measure_text(text)).map_or(0.0, |metrics| metrics.width() / FINE)
    }

    pub fn write(&mut self, label: &Label, colour: RGBColor) {
        let (weight, size) = type_face(label.style);
        let mut style = FontDesc::new(FontFamily::Name(self.font), size, weight)
            .color(&colour)
            .pos(Pos::new(HPos::Center, VPos::Center));
        if label.style == Style::Turned {
            style = style.transform(FontTransform::Rotate270);
        }
        let _ = (self.backend).draw_text(&label.text, &style, fine(&label.centre));
    }

    pub fn stroke(&mut self, line: &[Point], colour: RGBAColor, width: f64) {
        let style = colour.stroke_width((width * FINE) as u32);
        let _ = self.backend.draw_path(line.iter().map(fine), &style);
    }

    /// Later strokes have dashes and spaces of these lengths; none for solid lines.
    pub fn set_dashes(&self, lengths: &[f64]) {
        let pattern = js_sys::Array::new();
        for length in lengths {
            pattern.push(&JsValue::from(length * FINE));
        }
        let _ = self.context.set_line_dash(&pattern);
    }

    pub fn fill(&mut self, outline: &[Point], colour: RGBAColor) {
        let _ = (self.backend).fill_polygon(outline.iter().map(fine), &colour.filled());
    }

    /// Fills whole device pixels, so that neighbouring blocks meet without a seam.
    pub fn block(&mut self, from: Point, to: Point, colour: RGBAColor) {
        let snap = |length: f64| (length * self.density).round() / self.density;
        let [from, to] = [from, to].map(|(x, y)| fine(&(snap(x), snap(y))));
        let _ = self.backend.draw_rect(from, to, &colour.filled(), true);
    }

    /// A sharp horizontal or vertical line one CSS pixel wide.
    pub fn rule(&mut self, from: Point, to: Point, colour: RGBColor) {
        let (from, to) = ((from.0 - 0.5, from.1 - 0.5), (to.0 + 0.5, to.1 + 0.5));
        self.block(from, to, colour.to_rgba());
    }

    pub fn dot(&mut self, centre: Point, radius: f64, colour: RGBAColor) {
        let radius = (radius * FINE) as u32;
        let _ = (self.backend).draw_circle(fine(&centre), radius, &colour.filled(), true);
    }

    /// Until `release`, nothing is drawn outside `area`.
    pub fn confine(&self, area: &Rectangle) {
        let [left, top, width, height] =
            [area.left, area.top, area.width(), area.height()].map(|length| length * FINE);
        self.context.save();
        self.context.begin_path();
        self.context.rect(left, top, width, height);
        self.context.clip();
    }

    pub fn release(&self) {
        self.context.restore();
    }
}

fn type_face(style: Style) -> (FontStyle, f64) {
    match style {
        Style::Title => (FontStyle::Bold, 13.0 * FINE),
        Style::Plain | Style::Turned => (FontStyle::Normal, 12.0 * FINE),
    }
}

fn fine(&(x, y): &Point) -> (i32, i32) {
    ((x * FINE).round() as i32, (y * FINE).round() as i32)
}
