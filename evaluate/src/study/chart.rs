//! What all figures share: the page, its panels, the axes and the colours.

use std::ops::Range;
use std::path::Path;

use artifact::{Error, Result, atomic};
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Okabe and Ito's, which the colour-blind can tell apart.
pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const GREY: RGBColor = RGBColor(225, 225, 225);
pub const WIDTH: u32 = 1020;
pub const PANEL_HEIGHT: u32 = 270;
const HEAD_HEIGHT: u32 = 64;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;

pub struct Page<'a> {
    pub title: &'a str,
    pub legend: &'a [(&'a str, RGBColor)],
    /// Below the title and the legend.
    pub height: u32,
}

pub fn text(size: u32, side: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size)).pos(Pos::new(side, VPos::Center))
}

impl Page<'_> {
    pub fn save(&self, path: &Path, draw: impl FnOnce(&Area) -> Drawn) -> Result<()> {
        let mut svg = String::new();
        self.draw(&mut svg, draw).map_err(|cause| Error::writing(path, cause))?;
        atomic::write(path, |file| file.write_all(svg.as_bytes()))
    }

    fn draw(&self, svg: &mut String, draw: impl FnOnce(&Area) -> Drawn) -> Drawn {
        let page = SVGBackend::with_string(svg, (WIDTH, HEAD_HEIGHT + self.height)).into_drawing_area();
        page.fill(&WHITE)?;
        page.draw_text(self.title, &text(20, HPos::Left), (12, 20))?;
        let mut left = 12;
        for (label, colour) in self.legend {
            page.draw(&Rectangle::new([(left, 42), (left + 12, 54)], colour.filled()))?;
            page.draw_text(label, &text(16, HPos::Left), (left + 18, 48))?;
            left += 44 + 7 * label.len() as i32;
        }
        draw(&page.margin(HEAD_HEIGHT, 0, 0, 0))?;
        page.present()
    }

    /// A page with a panel for each item, and up to `across` of them side by side.
    pub fn save_panels<T>(
        self,
        path: &Path,
        items: &[T],
        across: usize,
        draw: impl Fn(&Area, &T) -> Drawn,
    ) -> Result<()> {
        let rows = items.len().div_ceil(across).max(1);
        Page { height: self.height * rows as u32, ..self }.save(path, |page| {
            let panels = page.split_evenly((rows, items.len().clamp(2, across)));
            panels.iter().zip(items).try_for_each(|(panel, item)| draw(panel, item))
        })
    }
}

/// Both axes run over `0..100` percent, unless `top` says otherwise for the upright one.
pub fn axes<'a, 'b>(area: &'a Area<'b>, caption: &str, [across, up]: [&str; 2], top: f64) -> Drawn<Chart<'a, 'b>> {
    let mut chart = frame(area, caption).y_label_area_size(52).build_cartesian_2d(0.0..100.0, 0.0..top)?;
    (chart.configure_mesh().x_labels(6).y_labels(6).max_light_lines(0).bold_line_style(GREY))
        .x_label_formatter(&|value| format!("{value}"))
        .y_label_formatter(&|value| format!("{}", (value * 100.0).round() / 100.0))
        .label_style(("sans-serif", 14))
        .x_desc(across)
        .y_desc(up)
        .draw()?;
    Ok(chart)
}

/// A named row for each whole number from 0 down, and values across.
pub fn rows<'a, 'b>(
    area: &'a Area<'b>,
    caption: &str,
    names: &[&str],
    (across, range, label): (&str, Range<f64>, fn(&f64) -> String),
) -> Drawn<Chart<'a, 'b>> {
    let left = range.start;
    let mut chart =
        frame(area, caption).margin_left(150).build_cartesian_2d(range, names.len().max(1) as f64 - 0.5..-0.5)?;
    (chart.configure_mesh().disable_y_mesh().x_labels(6).max_light_lines(0).bold_line_style(GREY))
        .x_label_formatter(&label)
        .label_style(("sans-serif", 14))
        .x_desc(across)
        .draw()?;
    chart.draw_series(names.iter().zip(0..).map(|(name, row)| {
        EmptyElement::at((left, f64::from(row))) + Text::new(name.to_string(), (-8, 0), text(14, HPos::Right))
    }))?;
    Ok(chart)
}

fn frame<'a, 'b, 'c>(area: &'a Area<'b>, caption: &str) -> ChartBuilder<'a, 'c, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(caption, ("sans-serif", 16)).margin(8).margin_right(20).x_label_area_size(42);
    builder
}
