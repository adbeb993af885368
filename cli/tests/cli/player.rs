//! The report's slider and play button, used in a browser.

use crate::support::*;
use serde_json::Value;

/// Notes the status, the coloured part of the map, and where the curve's orange point is.
const USER: &str = r##"<script>
const part = (name) => document.getElementById("player-" + name), seen = [];
function centre(canvas, is) {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [count, sum] = [0, 0];
  for (let i = 0; i < data.length; i += 4) if (data[i + 3] == 255 && is(data[i], data[i + 1], data[i + 2])) count++, (sum += (i / 4) % width);
  return sum / count / width;
}
const look = () => seen.push([part("status").textContent, part("play").textContent,
  centre(part("map"), (r, g, b) => Math.max(r, g, b) - Math.min(r, g, b) > 40), centre(part("curve"), (r, g, b) => r == 213 && g == 94 && b == 0)]);
for (const value of [2, 1, 0]) { part("slider").value = value; part("slider").dispatchEvent(new Event("input")); look(); }
part("play").click(); look();
setTimeout(() => {
  look();
  part("bands").click(); part("slider").value = 1; part("slider").dispatchEvent(new Event("input")); look();
  document.body.textContent = "SEEN" + JSON.stringify(seen) + "SEEN";
}, 2000);
</script>"##;

#[test]
fn the_map_and_the_point_on_the_curve_move_together() {
    let desk = Desk::new();
    // Ten bricks in a row, of which the second, the ninth and then the fifth burst.
    std::fs::create_dir(desk.path("run")).unwrap();
    let nodes =
        (0..44).map(|i| format!("{}, {}, {}, {}\n", i + 1, i / 4, (i + 1) / 2 % 2, i / 2 % 2));
    let bricks = (0..10).map(|i| {
        format!("{}{}\n", i + 1, String::from_iter((1..=8).map(|n| format!(", {}", 4 * i + n))))
    });
    desk.write(
        "run/mesh.inp",
        format!(
            "*NODE\n{}*ELEMENT, TYPE=C3D8\n{}",
            String::from_iter(nodes),
            String::from_iter(bricks)
        ),
    );
    desk.write("run/bursts.csv", "increment,element,dp\n3,2,1e-3\n5,9,3e-4\n9,5,1e-3\n");
    let stresses = [20, 40, 50, 70, 87, 107, 127, 147, 140, 160];
    let rows = stresses.iter().zip(1..).map(|(stress, i)| format!("{i},{i},{i}e-4,{stress},1\n"));
    desk.write(
        "run/curve.csv",
        format!("increment,time,strain,stress,iterations\n{}", String::from_iter(rows)),
    );
    desk.write("run/run.json", r#"{"format": 1, "solver": "FEniCSx", "status": "complete", "constants": [200000, 0.3, 100, 10000, 2e-4]}"#);
    desk.ok("report run");
    desk.write("used.html", desk.read("run/report/index.html") + USER);

    let seen: Value =
        serde_json::from_str(desk.browse("used.html").split("SEEN").nth(1).unwrap()).unwrap();
    let third = "Event 3 of 3: increment 9, strain 0.09%, stress 140, 1 element";
    let first = "Event 1 of 3: increment 3, strain 0.03%, stress 50, 1 element";
    let expected = [
        (third, "Play", 0.45, 0.9),
        ("Event 2 of 3: increment 5, strain 0.05%, stress 87, 1 element", "Play", 0.85, 0.5),
        (first, "Play", 0.15, 0.3),
        (first, "Pause", 0.15, 0.3),
        (third, "Play", 0.45, 0.9),
        // The second event is too weak to be a band.
        (third, "Play", 0.45, 0.9),
    ];
    for (i, (status, button, on_the_bar, of_the_strain)) in expected.into_iter().enumerate() {
        assert!(seen[i][0] == status && seen[i][1] == button, "{}", seen[i]);
        assert_near(seen[i][2].clone(), on_the_bar, 0.005);
        // The orange line goes back one increment from the point. The axis spans 150 to 1760 of 1800.
        assert_near(seen[i][3].clone(), (150.0 + 1610.0 * (of_the_strain - 0.035)) / 1800.0, 0.015);
    }
}
