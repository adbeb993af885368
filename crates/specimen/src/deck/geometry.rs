//! A specimen's outline as a Gmsh script. A flat one is centred on x = y = 0, and stands on z = 0.

use super::options::{Elements, Geometry, Shape};
use tdp_base::{Result, ensure};

/// Ten times the paper's finest mesh, and far beyond what CalculiX can run.
const MOST_ELEMENTS: f64 = 5e6;
/// Unless the mesh is structured, Gmsh's time grows as the square of a narrow face's length.
const MOST_ALONG_A_SIDE: f64 = 5000.0;
/// Gmsh meshes a bar of this length, and does not end on one of 1e30.
const LONGEST: f64 = 1e20;

/// Numbers its points, curves and surfaces from one counter.
struct Script {
    text: String,
    last: i32,
    size: f64,
    /// A structured side has a multiple of this many edges.
    multiple: f64,
}

impl Script {
    fn add(&mut self, kind: &str, arguments: String) -> i32 {
        self.last += 1;
        self.text += &format!("{kind}({}) = {{{arguments}}};\n", self.last);
        self.last
    }

    fn point(&mut self, x: f64, y: f64) -> i32 {
        self.add("Point", format!("{x:?}, {y:?}, 0, {:?}", self.size))
    }

    fn line(&mut self, from: i32, to: i32) -> i32 {
        self.add("Line", format!("{from}, {to}"))
    }

    fn arc(&mut self, from: i32, centre: i32, to: i32) -> i32 {
        self.add("Circle", format!("{from}, {centre}, {to}"))
    }

    fn surface(&mut self, loops: &[&[i32]]) -> i32 {
        let join = |ids: &[i32]| ids.iter().map(i32::to_string).collect::<Vec<_>>().join(", ");
        let loops: Vec<i32> =
            loops.iter().map(|curves| self.add("Curve Loop", join(curves))).collect();
        self.add("Plane Surface", join(&loops))
    }
}

/// One head of a dogbone, in distances from the end of the gauge and from the axis.
struct Head {
    length: f64,
    half_width: f64,
    radius: f64,
}

impl Head {
    /// How far the fillet reaches along the axis, and how far it rises.
    fn fillet(&self, half_gauge_width: f64) -> (f64, f64) {
        let rise = (self.half_width - half_gauge_width).min(self.radius);
        ((rise * (2.0 * self.radius - rise)).sqrt(), rise)
    }

    /// The curves from `from`, on the side `sign` of the axis, round the head to `to`.
    fn outline(
        &self,
        script: &mut Script,
        [from, to]: [i32; 2],
        x: f64,
        half: f64,
        sign: f64,
    ) -> Vec<i32> {
        let (reach, rise) = self.fillet(half);
        let along = |distance: f64| x + x.signum() * distance;
        let mut flank = |start: i32, side: f64| {
            let centre = script.point(x, side * (half + self.radius));
            let mut last = script.point(along(reach), side * (half + rise));
            let mut curves = vec![script.arc(start, centre, last)];
            let shoulder = half + rise < self.half_width * (1.0 - 1e-9);
            for distance in shoulder.then_some(reach).into_iter().chain([self.length]) {
                let next = script.point(along(distance), side * self.half_width);
                curves.push(script.line(std::mem::replace(&mut last, next), next));
            }
            (curves, last)
        };
        let ((mut curves, near), (back, far)) = (flank(from, sign), flank(to, -sign));
        curves.push(script.line(near, far));
        curves.extend(back.iter().rev().map(|curve| -curve));
        curves
    }
}

/// How Gmsh is to make quadrilaterals. Only the last way is sure to leave no triangle, and so no
/// wedge among the hexahedra, but it doubles a single layer.
#[derive(Clone, Copy, PartialEq)]
pub enum Quads {
    Paired,
    FromHalfTheOutline,
    Subdivided,
}

/// The script, and h/L.
pub fn script(specimen: &Geometry, shape: Shape, quads: Quads) -> Result<(String, f64)> {
    let s = specimen;
    let for_dogbone = s.gauge_length.or(s.head_width).or(s.fillet).is_some();
    ensure!(
        shape.is_dogbone() || !for_dogbone,
        "--gauge-length, --head-width and --fillet are for the dogbone"
    );
    ensure!(shape == Shape::Plate || s.hole.is_none(), "--hole is for the plate");
    ensure!(
        shape != Shape::Pillar || s.thickness.is_none(),
        "the pillar is round, and --width is its diameter"
    );
    let (length, width, thickness, size) = match shape {
        Shape::Bar => (10.0, 1.0, 1.0, 0.1),
        Shape::Pillar => (3.0 * s.width.unwrap_or(1.0), 1.0, s.width.unwrap_or(1.0), 0.04),
        Shape::Dogbone | Shape::Crystal | Shape::Polycrystal => {
            (s.gauge_length.unwrap_or(14.0) + 6.0, 2.0, 0.25, 0.02)
        }
        Shape::Plate => (20.0, 10.0, 0.25, 0.04),
    };
    let (length, width) = (s.length.unwrap_or(length), s.width.unwrap_or(width));
    let (thickness, size) = (s.thickness.unwrap_or(thickness), s.size.unwrap_or(size));
    let bricks = s
        .elements
        .map_or(shape == Shape::Bar || s.angle.is_some(), |elements| elements == Elements::Hex);
    let angle = s.angle.unwrap_or(90.0);
    ensure!((30.0..=90.0).contains(&angle), "--angle is {angle}; it must be from 30 to 90");
    ensure!(
        s.angle.is_none() || bricks && (shape == Shape::Bar || shape.is_dogbone()),
        "--angle is for hexahedra in the bar or the dogbone"
    );
    ensure!(size <= 1.0, "--size is {size}; it is the fraction h/L, so 2% is 0.02");
    let h = size * length;
    // A side that is shorter than an element still has one.
    let check_block = |part: &str, [along, across]: [f64; 2], is_structured: bool| {
        let sides = [along, across, thickness].map(|side| (side / h).max(1.0));
        let count = sides.iter().product::<f64>() * if bricks { 1.0 } else { 6.0 };
        ensure!(
            count <= MOST_ELEMENTS,
            "--size {size} would make some {count:.0e} elements{part}; the limit is {MOST_ELEMENTS:e}"
        );
        let most = sides.into_iter().fold(0.0, f64::max);
        ensure!(
            is_structured || most <= MOST_ALONG_A_SIDE,
            "--size {size} would make {most:.0} elements along one side{part}; the limit is {MOST_ALONG_A_SIDE}"
        );
        Result::Ok(())
    };
    ensure!(
        length <= LONGEST,
        "the length is {length:e}, and the limit is {LONGEST:e}; use another unit"
    );
    check_block("", [length, width], bricks && shape != Shape::Plate)?;

    let (text, multiple, h) = match quads {
        Quads::Paired => ("", 1.0, h),
        Quads::FromHalfTheOutline => ("Mesh.RecombinationAlgorithm = 3;\n", 2.0, h),
        Quads::Subdivided => ("Mesh.SubdivisionAlgorithm = 2;\n", 1.0, 2.0 * h),
    };
    let mut script = Script { text: text.into(), last: 0, size: h, multiple };
    let slant = if angle == 90.0 { 0.0 } else { width / angle.to_radians().tan() };
    match shape {
        Shape::Bar => strip(&mut script, [length, width], None, bricks.then_some(slant))?,
        Shape::Plate => plate(&mut script, [length, width], s.hole.unwrap_or(2.0))?,
        Shape::Pillar => return Ok((pillar(script, [length, width], bricks), size)),
        Shape::Dogbone | Shape::Crystal | Shape::Polycrystal => {
            let gauge = s.gauge_length.unwrap_or(length - 6.0);
            let head = Head {
                length: (length - gauge) / 2.0,
                half_width: s.head_width.unwrap_or(6.0) / 2.0,
                radius: s.fillet.unwrap_or(2.0),
            };
            ensure!(gauge > 0.0, "--length {length} leaves no gauge; give --gauge-length too");
            ensure!(
                2.0 * head.half_width > width,
                "the heads are {} wide; they must be wider than the gauge, {width}",
                2.0 * head.half_width
            );
            check_block(
                " in heads of this --head-width",
                [2.0 * head.length, 2.0 * head.half_width],
                false,
            )?;
            let reach = head.fillet(width / 2.0).0;
            ensure!(
                head.length > reach * (1.0 + 1e-9),
                "the length is {length}; the gauge and the fillets need more than {}",
                gauge + 2.0 * reach
            );
            strip(&mut script, [gauge, width], Some(head), bricks.then_some(slant))?;
        }
    }
    script.text += &match (thickness / h).round().max(1.0) {
        layers if bricks => format!(
            "Recombine Surface{{:}};\nExtrude {{0, 0, {thickness:?}}} {{ Surface{{:}}; Layers{{{layers}}}; Recombine; }}\n"
        ),
        _ => format!("Extrude {{0, 0, {thickness:?}}} {{ Surface{{:}}; }}\n"),
    };
    Ok((script.text, size))
}

/// A rectangle, with a head at each end or none. With `slant`, its middle is a structured
/// parallelogram whose top is shifted by that much.
fn strip(
    script: &mut Script,
    [length, width]: [f64; 2],
    head: Option<Head>,
    slant: Option<f64>,
) -> Result<()> {
    let (x, y, shift) = (length / 2.0, width / 2.0, slant.unwrap_or(0.0));
    ensure!(shift < length / 2.0, "the gauge is too short for hexahedra at this angle");
    let corners =
        [(-x, -y), (x - shift, -y), (x, y), (shift - x, y)].map(|(x, y)| script.point(x, y));
    let sides = [0, 1, 2, 3].map(|i| script.line(corners[i], corners[(i + 1) % 4]));
    let middle = script.surface(&[&sides]);
    if slant.is_some() {
        for (i, extent) in [length - shift, width.hypot(shift)].into_iter().enumerate() {
            let groups = (extent / script.size / script.multiple).round().max(1.0);
            let nodes = groups * script.multiple + 1.0;
            script.text +=
                &format!("Transfinite Curve{{{}, {}}} = {nodes};\n", sides[i], sides[i + 2]);
        }
        script.text += &format!("Transfinite Surface{{{middle}}};\n");
    }
    for (side, sign) in [(1, 1.0), (3, -1.0)] {
        let (mut from, to) = (corners[side], corners[(side + 1) % 4]);
        let mut curves = vec![-sides[side]];
        if shift > 0.0 {
            let corner = script.point(sign * x, -sign * y);
            curves.push(script.line(std::mem::replace(&mut from, corner), corner));
        }
        match &head {
            Some(head) => curves.extend(head.outline(script, [from, to], sign * x, y, -sign)),
            None if shift > 0.0 => curves.push(script.line(from, to)),
            None => continue,
        }
        script.surface(&[&curves]);
    }
    Ok(())
}

/// Its axis is x, from the base at 0.
fn pillar(mut script: Script, [length, diameter]: [f64; 2], bricks: bool) -> String {
    let (r, size) = (diameter / 2.0, script.size);
    let mut point = |(y, z): (f64, f64)| script.add("Point", format!("0, {y:?}, {z:?}, {size:?}"));
    let (centre, rim) =
        (point((0.0, 0.0)), [(r, 0.0), (0.0, r), (-r, 0.0), (0.0, -r)].map(&mut point));
    let arcs = [0, 1, 2, 3].map(|i| script.arc(rim[i], centre, rim[(i + 1) % 4]));
    script.surface(&[&arcs]);
    let layers = format!(" Layers{{{}}}; Recombine;", (length / size).round().max(1.0));
    let [recombine, layers] = if bricks { ["Recombine Surface{:};\n", &layers] } else { ["", ""] };
    format!("{}{recombine}Extrude {{{length:?}, 0, 0}} {{ Surface{{:}};{layers} }}\n", script.text)
}

fn plate(script: &mut Script, [length, width]: [f64; 2], hole: f64) -> Result<()> {
    ensure!(
        hole < 0.9 * length.min(width),
        "the hole is {hole} across; it must be under 90% of the plate's {}",
        length.min(width)
    );
    let (x, y, r) = (length / 2.0, width / 2.0, hole / 2.0);
    let corners = [(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| script.point(x, y));
    let sides = [0, 1, 2, 3].map(|i| script.line(corners[i], corners[(i + 1) % 4]));
    script.size /= 4.0;
    let centre = script.point(0.0, 0.0);
    let rim = [(r, 0.0), (0.0, r), (-r, 0.0), (0.0, -r)].map(|(x, y)| script.point(x, y));
    let arcs = [0, 1, 2, 3].map(|i| script.arc(rim[i], centre, rim[(i + 1) % 4]));
    script.surface(&[&sides, &arcs]);
    Ok(())
}
