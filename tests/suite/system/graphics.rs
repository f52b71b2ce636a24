//! The graphics libraries, against geometry in floating point, a real sixel decoder and gforth.

use crate::common::*;
use std::collections::BTreeSet;

type Pixels = BTreeSet<(i32, i32)>;

fn from_braille(text: &str) -> Pixels {
    const DOTS: [(i32, i32); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
    assert!(text.lines().count() == 40 && text.lines().all(|line| line.chars().count() == 80), "{text}");
    let mut pixels = Pixels::new();
    for (line, row) in text.lines().zip(0..) {
        for (character, column) in line.chars().zip(0..) {
            let dots = DOTS.iter().enumerate().filter(|(bit, _)| (character as u32 - 0x2800) >> bit & 1 != 0);
            pixels.extend(dots.map(|(_, (x, y))| (2 * column + x, 4 * row + y)));
        }
    }
    pixels
}

fn draw(code: &str) -> Pixels {
    from_braille(&Folder::empty().forth(&format!("require logo.fs start {code} show")).exits(0).out)
}

/// The exact path of a turtle that turns and then moves, a point to each pixel of its way.
fn path(moves: impl IntoIterator<Item = (f64, i32)>) -> Vec<(f64, f64)> {
    let mut points = vec![(80.0, 80.0)];
    let mut at = (80.0, 80.0);
    let mut heading = 90.0_f64;
    for (turn, distance) in moves {
        heading += turn;
        let (dy, dx) = heading.to_radians().sin_cos();
        for _ in 0..distance.abs() {
            at = (at.0 + dx * f64::from(distance.signum()), at.1 - dy * f64::from(distance.signum()));
            points.push(at);
        }
    }
    points
}

/// Every pixel is the nearest to a point of the path, and every point on the canvas has its pixel.
#[track_caller]
fn assert_follows(pixels: &Pixels, path: &[(f64, f64)]) {
    let is_near = |&(x, y): &(i32, i32), point: &(f64, f64)| {
        (f64::from(x) - point.0).abs().max((f64::from(y) - point.1).abs()) < 0.6
    };
    assert_eq!(pixels.iter().find(|pixel| !path.iter().any(|point| is_near(pixel, point))), None, "a stray");
    let mut visible = path.iter().filter(|(x, y)| (0.0..=159.0).contains(x) && (0.0..=159.0).contains(y));
    assert_eq!(visible.find(|point| !pixels.iter().any(|pixel| is_near(pixel, point))), None, "a gap");
}

#[test]
fn shapes_follow_their_geometry() {
    for (code, turn, length, count) in [
        ("50 square", 90.0, 50, 4),
        ("60 triangle", 120.0, 60, 3),
        ("40 pentagon", 72.0, 40, 5),
        ("30 hexagon", 60.0, 30, 6),
        ("6 circle", 10.0, 6, 36),
        ("70 star", 144.0, 70, 5),
        ("30 7 polygon", 360.0 / 7.0, 30, 7),
        ("1 360 polygon", 1.0, 1, 360),
        ("-20 -401 5 draw", -401.0, -20, 5),
        ("[: 9 move ;] 11 spin", 360.0 / 11.0, 9, 11),
    ] {
        assert_follows(&draw(code), &path(vec![(turn, length); count]));
    }
    let logo = ": f 2 iterate 30 forward 45 right 10 back loop 2 18 arcl ; f";
    assert_follows(
        &draw(logo),
        &path([(0.0, 30), (-45.0, -10), (0.0, 30), (-45.0, -10), (0.0, 2), (6.0, 2), (6.0, 2)]),
    );
}

#[test]
fn every_heading_is_true() {
    let moves = (0..360).flat_map(|_| [(1.0, 79), (0.0, -79)]);
    assert_follows(&draw(": f 360 iterate 1 left 79 forward 79 back loop ; f"), &path(moves));
}

#[test]
fn long_walks_close_and_leave_no_strays() {
    assert_eq!(draw("1 360 polygon clear plot"), [(80, 80)].into());
    assert_follows(&draw("33 turn 1000 move 179 turn 1100 move"), &path([(33.0, 1000), (179.0, 1100)]));
    assert_eq!(draw("17 turn 20000 jump -20000 jump plot"), [(80, 80)].into());
    assert_eq!(draw("0 move penup 9 forward 5 0 3 draw"), Pixels::new());
    Folder::empty()
        .forth("require turtle.fs -80 80 go valid? . 80 0 go valid? . 7 angle . 1 [: 1+ :] call .")
        .prints("-1 0 51 2 ");
}

#[test]
fn pixels_lines_and_pictures() {
    assert_eq!(
        draw("0 0 set 159 159 set 160 0 set -1 5 set 0 160 set 3 3 set 3 3 reset"),
        [(0, 0), (159, 159)].into()
    );
    assert_eq!(
        draw("2 6 4 hline 9 158 30000 vline 1 -9 -2 hline"),
        [(4, 2), (5, 2), (6, 2), (9, 158), (9, 159)].into()
    );
    assert_eq!(draw("pixels *** clear 1 0 set pixels *.* pixels .*"), [(0, 0), (2, 0), (1, 1)].into());
    Folder::empty().forth("require pixels.fs 1 2 set 1 2 get . 2 1 get . -1 0 get .").prints("-1 0 0 ");
}

#[test]
fn svg_holds_the_same_pixels() {
    let folder = Folder::empty();
    let shown = folder
        .forth("require turtle.fs start 70 star 0 0 159 hline hex s\" a.svg\" save-svg decimal show")
        .exits(0)
        .out;
    let svg = folder.text("a.svg");
    let runs = svg.split_once(" d='").unwrap().1.split('\'').next().unwrap().split('M').skip(1);
    let run = |run: &str| {
        let numbers: Vec<i32> =
            run.replace(".5h", " ").split(' ').map(|number| number.parse().unwrap()).collect();
        (0..numbers[2]).map(move |offset| (numbers[0] + offset, numbers[1]))
    };
    assert_eq!(runs.flat_map(run).collect::<Pixels>(), from_braille(&shown));
    assert_eq!(folder.files(".").len(), 1);
}

#[test]
fn a_real_decoder_sees_the_same_pixels_in_the_sixels() {
    if !has("sixel2png") {
        return;
    }
    let folder = Folder::empty();
    for (mode, colours) in [("monochrome", 1), ("colour 16 hue-pace !", 16)] {
        let code = format!("require turtle.fs require sixels.fs start {mode} 70 star 159 0 159 hline");
        folder.write("a.six", folder.forth(&format!("{code} show-sixel")).exits(0).bytes);
        folder.shell("sixel2png -i a.six -o a.png").exits(0);
        let mut decoder = png::Decoder::new(std::io::Cursor::new(folder.read("a.png")));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        assert_eq!((frame.width, frame.height), (160, 160));
        let lit = bytes.chunks(frame.color_type.samples()).zip(0..).filter(|(rgb, _)| rgb[..3] != [0, 0, 0]);
        let (inks, pixels): (BTreeSet<_>, Pixels) =
            lit.map(|(rgb, index)| (rgb, (index % 160, index / 160))).unzip();
        assert_eq!((inks.len(), pixels), (colours, from_braille(&folder.forth(&format!("{code} show")).out)));
    }
}

#[test]
fn the_gallery_draws_every_picture_and_the_same_under_gforth() {
    let folder = Folder::empty();
    let gallery = own("examples/gallery.fs");
    let ours = folder.run(&["run", &gallery, "-e", "depth throw"]).exits(0).out;
    let pictures: Vec<&str> =
        ours.split(".fs\n").skip(1).map(|text| text.rsplit_once('\n').unwrap().0).collect();
    assert!(pictures.len() == 13 && pictures[11..].iter().all(|picture| picture.starts_with("\x1bP")));
    assert!(pictures[..11].iter().all(|picture| from_braille(picture).len() > 400));
    if has("gforth") {
        let mut gforth = folder.command("gforth");
        gforth.args(["-e", &format!("fpath path+ {}", own("lib")), &gallery, "-e", "bye"]);
        assert!(finish(&mut gforth, b"").exits(0).out == ours);
    }
}
