//! A scene as a `tikzpicture`, to be `\input` and edited. It needs no TikZ library. Each look is a
//! style, and lengths are those of the scene, with y growing downwards.

use super::layout::{Point, RING_GAP};
use super::look::{Look, Paint, Shape, Tint};
use super::scene::{Line, Placed, Scene, Text, TextStyle};
use crate::base::text::{grouped, printable};
use std::fmt::Write;
use std::io;

/// TeX's points in a unit of the scene.
const POINTS_PER_UNIT: f32 = 0.75;
/// TeX has no length above 16,383 points, and TikZ adds lengths up.
const MAX_POINTS: f32 = 16_000.0;

const PREAMBLE: &str = r"% Needs \usepackage{tikz}. To fit it to the text: \resizebox{\linewidth}{!}{\input{FILE}}
\begingroup\frenchspacing
";

/// The sizes of type are those at which Computer Modern is as wide as the layout expects.
const COMMON_STYLES: &str = r"  every node/.style={inner sep=0pt, outer sep=0pt},
  text node/.style={font=\fontsize{10}{10}\ttfamily, text height=7pt, text depth=2pt},
  small/.style={font=\fontsize{8}{8}\ttfamily, text height=5.5pt, text depth=1.5pt},
  title/.style={font=\fontsize{12}{12}\sffamily\bfseries, anchor=base west},
  note/.style={font=\fontsize{9}{9}\sffamily, text=black!70, anchor=base west},
  tag/.style={font=\fontsize{9}{9}\ttfamily, fill=white, inner sep=1pt},
";

/// How far above and below the centre the two lines of a node stand.
const LINE_SHIFT: f32 = 6.5;

pub fn write(scene: &Scene) -> io::Result<String> {
    let longest = scene.size.x.max(scene.size.y) * POINTS_PER_UNIT;
    if longest > MAX_POINTS {
        let length = grouped(longest.round());
        let advice = "use SVG or PDF, or draw less";
        return Err(io::Error::other(format!("{length} points is too long for TeX; {advice}")));
    }

    let mut out = String::from(PREAMBLE);
    write_styles(&mut out, scene);
    for frame in &scene.shades {
        let [from, to] = frame.corners().map(coordinate);
        let _ = writeln!(out, r"\fill[{}] {from} rectangle {to};", fill_of(Look::Shade));
    }
    for line in &scene.lines {
        write_line(&mut out, line);
    }
    for Text { style, text, at, .. } in &scene.texts {
        let style = match style {
            TextStyle::Title => "title",
            TextStyle::Note => "note",
            TextStyle::Tag => "tag",
            TextStyle::Name => "small",
        };
        write_text(&mut out, style, *at, &escaped(text));
    }
    for placed in &scene.nodes {
        write_node(&mut out, placed);
    }
    Ok(out + "\\end{tikzpicture}%\n\\endgroup\n")
}

fn fill_of(look: Look) -> String {
    format!("{}-fill", look.class())
}

/// Defines the colours and styles that the scene uses, and opens the picture.
fn write_styles(out: &mut String, scene: &Scene) {
    let nodes = scene.nodes.iter().map(|placed| (placed.node.look, placed.node.tint));
    let used: Vec<_> = nodes.chain(scene.lines.iter().map(|line| (line.look, line.tint))).collect();
    let is_used = |look: &Look| *look == Look::Shade || used.iter().any(|(other, _)| other == look);
    let mut define = |name: &str, colour: &str| {
        let colour = colour.trim_start_matches('#').to_uppercase();
        let _ = writeln!(out, r"\definecolor{{{name}}}{{HTML}}{{{colour}}}%");
    };

    let mut styles = String::from(COMMON_STYLES);
    for look in Look::ALL.into_iter().filter(is_used) {
        let class = look.class();
        let Paint { fill, outline, is_dashed, width } = look.paint();
        define(&fill_of(look), fill);
        define(&format!("{class}-line"), outline);
        let width = width * POINTS_PER_UNIT;
        let dashes = if is_dashed { ", dash pattern=on 3pt off 2.2pt" } else { "" };
        let cap = if look == Look::Foot { ", line cap=round" } else { "" };
        let style = format!("draw={class}-line, line width={width:.1}pt{dashes}{cap}");
        let _ = writeln!(styles, "  {class} look/.style={{{style}}},");
    }
    for tint in (0..Tint::COUNT).map(Tint::nth) {
        if used.iter().any(|(_, other)| *other == Some(tint)) {
            define(&format!("{}-fill", tint.class()), tint.fill());
            define(&format!("{}-line", tint.class()), tint.ink());
        }
    }
    let _ = writeln!(out, r"\begin{{tikzpicture}}[x={POINTS_PER_UNIT}pt, y=-{POINTS_PER_UNIT}pt,");
    let _ = writeln!(out, "{styles}]");
}

fn coordinate(Point { x, y }: Point) -> String {
    format!("({x:.1},{y:.1})")
}

fn write_line(out: &mut String, line: &Line) {
    let _ = write!(out, r"\path[{} look", line.look.class());
    if let Some(tint) = line.tint {
        let _ = write!(out, ", draw={}-line", tint.class());
    }
    if line.has_arrow {
        out.push_str(", -latex");
    }
    if line.is_far {
        out.push_str(", opacity=0.3");
    }

    let _ = write!(out, "] {}", coordinate(line.points[0]));
    for &[first, second, end] in line.points[1..].as_chunks().0 {
        if first != second {
            let _ = write!(out, " .. controls {} and {} ..", coordinate(first), coordinate(second));
        } else {
            out.push_str(" --");
        }
        let _ = write!(out, " {}", coordinate(end));
    }
    out.push_str(";\n");
}

fn write_text(out: &mut String, style: &str, at: Point, code: &str) {
    if !code.is_empty() {
        let _ = writeln!(out, r"\node[{style}] at {} {{{code}}};", coordinate(at));
    }
}

fn write_node(out: &mut String, placed: &Placed) {
    let Placed { node, frame } = placed;
    write_outline(out, placed, 0.0);
    if node.look == Look::Source {
        write_outline(out, placed, RING_GAP);
    }

    let label = escaped(&node.label);
    let detail = escaped(&node.detail);
    let shift = Point { x: 0.0, y: LINE_SHIFT };
    if node.shape == Shape::Note {
        write_text(out, "small", frame.centre, &label);
    } else if detail.is_empty() {
        write_text(out, "text node", frame.centre, &label);
    } else if node.shape == Shape::Chip {
        let code = format!(r"{{\fontsize{{8}}{{8}}\selectfont {detail}\ }}{label}");
        write_text(out, "text node", frame.centre, &code);
    } else {
        write_text(out, "text node", frame.centre - shift, &label);
        write_text(out, "small", frame.centre + shift, &detail);
    }
}

fn write_outline(out: &mut String, Placed { node, frame }: &Placed, inset: f32) {
    let fill = node.tint.map_or_else(|| fill_of(node.look), |tint| tint.class() + "-fill");
    let _ = write!(out, r"\path[{} look, fill={fill}", node.look.class());

    let inset = Point { x: inset, y: inset };
    let [top_left, bottom_right] = frame.corners();
    let radii = bottom_right - inset - frame.centre;
    let [across, down] = [radii.x, radii.y].map(|radius| radius * POINTS_PER_UNIT);
    if matches!(node.shape, Shape::Oval | Shape::Dot | Shape::Circle) {
        let centre = coordinate(frame.centre);
        let _ = writeln!(out, "] {centre} ellipse ({across:.1}pt and {down:.1}pt);");
        return;
    }
    let corner = if matches!(node.shape, Shape::Box | Shape::Square) {
        1.5
    } else {
        down.min(across).min(10.0)
    };
    let [from, to] = [top_left + inset, bottom_right - inset].map(coordinate);
    let _ = writeln!(out, ", rounded corners={corner:.1}pt] {from} rectangle {to};");
}

/// Text that stays text in LaTeX. Letters beyond Latin and Greek are left to the engine.
fn escaped(text: &str) -> String {
    let mut code = String::new();
    for character in printable(text).chars() {
        if let Some(name) = math_name(character) {
            let _ = write!(code, r"$\{name}$");
        } else if character == '…' {
            code.push_str(r"\textrm{\dots}");
        } else if character.is_ascii_punctuation() && !"()[].,+=/*@".contains(character) {
            // Only the typewriter font has every sign at its ASCII place. This also keeps the
            // signs that babel makes active out of the code, and breaks ligatures.
            let _ = write!(code, r"\texttt{{\char{}}}", u32::from(character));
        } else {
            code.push(character);
        }
    }
    code
}

/// The command of mathematics that gives a character, if pdfLaTeX does not read it as it is.
fn math_name(character: char) -> Option<&'static str> {
    const SIGNS: &str = "⟨ langle ⟩ rangle → rightarrow ▸ triangleright × times ≈ approx ● bullet \
        ≠ neq α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa \
        λ lambda μ mu ν nu ξ xi π pi ρ rho ς varsigma σ sigma τ tau υ upsilon φ varphi χ chi \
        ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega";
    if character.is_ascii() {
        return None;
    }
    let (_, rest) = SIGNS.split_once(character)?;
    rest.split_whitespace().next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_sign_of_tex_gets_through() {
        let code = escaped(r"\x{}$&#^_~%");
        let rest = code.replace(r"\texttt{\char", "").replace('}', "");
        assert_eq!(rest, "92x123125363835949512637");
    }

    #[test]
    fn our_own_signs_are_set_as_mathematics() {
        assert_eq!(escaped("τ⟨é⟩"), r"$\tau$$\langle$é$\rangle$");
    }
}
