//! A scene as PDF or PNG, both by way of its SVG. The fonts are built in, so a figure looks the
//! same on every machine.

use super::scene::Scene;
use super::svg;
use crate::base::text::grouped;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg;
use std::io;

/// Pixels of a PNG for each unit of the scene: enough for print, and the least that can be read.
const BEST_SCALE: f32 = 2.0;
const LEAST_SCALE: f32 = 0.75;
/// Many programs open no larger PNG.
const MAX_SIDE: f32 = 32_000.0;
const MAX_PIXELS: f32 = 100_000_000.0;

/// A unit of the scene is a CSS pixel.
const UNITS_PER_INCH: f32 = 96.0;

pub fn pdf(scene: &Scene) -> io::Result<Vec<u8>> {
    let page = svg2pdf::PageOptions { dpi: UNITS_PER_INCH };
    svg2pdf::to_pdf(&tree(scene)?, svg2pdf::ConversionOptions::default(), page)
        .map_err(|fault| io::Error::other(fault.to_string()))
}

pub fn png(scene: &Scene) -> io::Result<Vec<u8>> {
    let size = scene.size;
    let by_area = (MAX_PIXELS / (size.x * size.y)).sqrt();
    let scale = BEST_SCALE.min(MAX_SIDE / size.x.max(size.y)).min(by_area);
    let too_large = || {
        let [width, height] = [size.x, size.y].map(grouped);
        let advice = "use SVG or PDF, or draw less";
        io::Error::other(format!("{width} by {height} pixels is too large for a PNG; {advice}"))
    };
    if scale < LEAST_SCALE {
        return Err(too_large());
    }

    let [width, height] = [size.x, size.y].map(|length| (length * scale) as u32);
    let mut pixels = Pixmap::new(width, height).ok_or_else(too_large)?;
    resvg::render(&tree(scene)?, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    pixels.encode_png().map_err(io::Error::other)
}

fn tree(scene: &Scene) -> io::Result<usvg::Tree> {
    let markup = svg::write(scene);
    let mut options = usvg::Options::default();
    let fonts = options.fontdb_mut();
    for font in [dejavu::sans_mono::regular(), dejavu::sans::regular(), dejavu::sans::bold()] {
        fonts.load_font_data(font.to_vec());
    }
    #[cfg(feature = "cli")]
    if markup.contains(may_need_other_font) {
        fonts.load_system_fonts();
    }
    usvg::Tree::from_str(&markup, &options).map_err(io::Error::other)
}

/// The built-in fonts have Latin, Greek, Cyrillic and the usual signs.
#[cfg(feature = "cli")]
fn may_need_other_font(character: char) -> bool {
    !matches!(character, '\0'..='\u{4ff}' | '\u{2000}'..='\u{27ff}')
}
