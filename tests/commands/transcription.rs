//! The paper's 28 claims a second time, in plain floats, with nothing shared with `lemmas/` or the prover.

fn root(x: f64) -> f64 {
    x.max(0.0).sqrt()
}

fn t(u: f64) -> f64 {
    (2.0 * root(5.0 - u * u) - 4.0 * u) / 5.0
}

fn t_inverse(s: f64) -> f64 {
    root(1.0 - s * s / 4.0) - s
}

fn width(a: f64, h: f64) -> f64 {
    2.0 * root((1.0 - a * a).min(1.0 - (a - h).powi(2)))
}

fn stands_on_floor(s: f64) -> bool {
    s <= ((2.0 + 2f64.sqrt()) / 3.0).sqrt()
}

fn sigma(s: f64) -> f64 {
    let a = t_inverse(s);
    if stands_on_floor(s) { (root(8.0 - (s - 2.0 * a).powi(2)) - s - 2.0 * a) / 4.0 } else { t(s / 2.0) }
}

/// Y, with the subcontainer's own width.
fn reach(a: f64, h: f64, u: f64) -> f64 {
    let near = a.min(h - a);
    let x = if u <= 2.0 * near { t_inverse(u) } else { root(1.0 - (u - near).powi(2)) - u };
    width(a, h) / 2.0 - h + x
}

fn row2(a: f64, h: f64, u: f64) -> f64 {
    match width(a, h) {
        w if w < h + u => h * h,
        w if w <= 2.0 * h => h * h + u * u,
        w => (h * w / 2.0 + h * h / 4.0).max(h * h + (w - h - u) * u).max(h * (w + h) / 2.0 - u * u),
    }
}

fn row(a: f64, h: f64, u: f64) -> f64 {
    let y = reach(a, h, u).max(0.0);
    row2(a, h, u).max(h * h + (y * u).max((y * y).min(2.0 * u * u)))
}

fn row4(a: f64, h: f64, u: f64) -> f64 {
    let y = reach(a, h, u).max(0.0);
    if width(a, h) <= 2.0 * h { h * h + (y * y).min(2.0 * u * u) } else { row(a, h, u) }
}

fn b5_revised(h: f64, height: f64) -> f64 {
    let d = (1.0 - height + h).clamp(-1.0, 1.0);
    d.acos() - d * (1.0 - d * d).sqrt() + h * h - height * h
}

fn b6(h: f64, w: f64, u: f64) -> f64 {
    match h * w / 2.0 + h * h / 4.0 {
        half if w >= 3.0 * h => half.max(h * h + (w - h - u) * u),
        half if w >= 2.0 * h => half,
        _ => h * h,
    }
}

fn ascending(chain: &[f64]) -> bool {
    chain.is_sorted()
}

/// Whether the ranges and assumptions hold, and the margin. The variables are in the claim's order.
pub fn evaluate(id: &str, point: &[f64]) -> (bool, f64) {
    // The last variable of these two, y, has the same range as the one before it.
    let has_y = ["34.3", "many.2"].contains(&id);
    let chain = &point[..point.len() - usize::from(has_y)];
    let in_ranges = ascending(&[0.295, point[0], 1.6f64.sqrt()])
        && chain.windows(2).all(|pair| ascending(&[0.0, pair[1], pair[0]]))
        && (!has_y || ascending(&[0.0, point[point.len() - 1], point[point.len() - 3]]));
    let (assumed, margin) = match id.split_once('.').unwrap() {
        ("30" | "top", _) => pocket(id, point[0]),
        ("35", count) => stack(point[0], count.parse().unwrap()),
        _ => subcontainers(id, point),
    };
    (in_ranges && assumed, margin)
}

fn pocket(id: &str, s: f64) -> (bool, f64) {
    let (a, g) = (t_inverse(s), sigma(s));
    let (q, r, floor) = (g / 8f64.sqrt(), 0.645 * g, root(1.0 - a * a) - s / 2.0);
    let (x, y) = match id {
        "30.1" if s > floor => (q, a + g + q),
        "30.1" => (g + q, a + q),
        "30.2" if s > floor => (r, a + 2.0 * r),
        "30.2" => (2.0 * r, a + r),
        "top.1" => (q, if stands_on_floor(s) { a + g + q } else { g / 2.0 + q }),
        _ => (r, if stands_on_floor(s) { a + 2.0 * r } else { 0.79 * g }),
    };
    (id.starts_with("30") || floor <= s, 1.0 - (s / 2.0 + x).powi(2) - y * y)
}

fn stack(s: f64, n: i32) -> (bool, f64) {
    let (a, g, real) = (t_inverse(s), sigma(s), f64::from);
    let span = a + t_inverse(g);
    let room = |i| span - real(n - i - 1) * g;
    let low = |i| if i <= n { ((2.0 * a - real(i - 1) * s) / real(n + 1 - i)).max(g) } else { g };
    let high = |i| if i < n { (room(i) / real(i)).min(s) } else { s };
    let upper = |i| a - (1..i).map(low).sum::<f64>();
    let lower = |i| a - (1..=i).map(high).sum::<f64>().min(room(i));
    let chord = |y: f64| 2.0 * root(1.0 - y * y);
    let wide = |i| if i < n { chord(upper(i)).min(chord(lower(i))) } else { g };
    let rows: f64 = (1..=n).map(|i| ((wide(i) - high(i)) * low(i + 1)).max(low(i + 1).powi(2))).sum();
    let inside = (1..n).all(|i| upper(i).abs() <= 1.0 && lower(i).abs() <= 1.0);
    (span >= real(n - 1) * g && inside, s * s + low(1).powi(2) + rows - 1.6)
}

/// `h[0]` is s1, and `a(i)` is the height of the top side of subcontainer `i`.
fn subcontainers(id: &str, h: &[f64]) -> (bool, f64) {
    let (s, g, last) = (h[0], sigma(h[0]), h[h.len() - 1]);
    let pockets = 0.83 * g * g;
    let a = |i: usize| t_inverse(s) - h[1..i].iter().sum::<f64>();
    let z = |i: usize| t(h[i] - a(i));
    let fits = |i: usize| h[i] <= 1.0 + a(i);
    let rows =
        |row: fn(f64, f64, f64) -> f64, count| (1..=count).map(|i| row(a(i), h[i], h[i + 1])).sum::<f64>();
    let ending = |k: usize, u: f64| row2(a(k), h[k], u) + u * u;
    let (k, y1) = (h.len() - 1, reach(a(1), h[1], last));
    let three = h[1] * h[1] + last * last;
    let room_for_fourth = ascending(&[0.0, z(1), last]) && ascending(&[g, last, y1, h[1]]) && fits(1);

    let (assumed, area) = match id {
        "31.1" | "32.1" | "33.1" => (
            ascending(&[0.0, z(k), h[k]]) && fits(k) && (id != "32.1" || z(k) <= g),
            pockets + rows(row4, k - 1) + ending(k, z(k)),
        ),
        "31.2" => (ascending(&[y1, 0.0, z(1), last]) && fits(1), three),
        "31.3" => (room_for_fourth && s * s >= 0.5, three + y1 * y1),
        "31.4" => (room_for_fourth && s * s <= 0.5, three + y1 * y1 + (1.6 - 39.0 / 25.0)),
        "31.5" => (ascending(&[0.0, z(1), h[1]]) && fits(1), h[1] * h[1] + 3.0 * g.max(z(1)).powi(2)),
        "32.2" | "33.2" => (z(k).max(g) <= h[k] && fits(k), rows(row4, k - 1) + ending(k, z(k).max(g))),
        "34.1" => (z(4).max(g) <= h[4] && fits(4), rows(row2, 3) + ending(4, g)),
        "34.2" => {
            (fits(3) && a(3) <= 0.0, pockets + rows(row4, 2) + b5_revised(h[3], 1.0 + a(3)) + h[3] * h[3])
        }
        "34.3" => {
            let (u, height) = (h[3], a(3) + last);
            let w = width(a(3), height);
            let b7 = height * w / 2.0 + if w >= 2.0 * height { u * u / 4.0 } else { 0.0 };
            (
                a(3) >= 0.0,
                rows(row2, 1) + b6(h[2], width(a(2), h[2]), u) + b7 + b5_revised(u, 1.0 - last) + u * u,
            )
        }
        "many.1" => (ascending(&[-1.0, a(4), 0.0]), pockets + rows(row, 3) + b5_revised(h[4], 1.0 + a(4))),
        "many.2" => {
            let (u, height) = (h[4], a(3) + last);
            let middle = height * width(a(3), height) / 2.0 + height * u / 4.0;
            (a(4) >= 0.0, pockets + rows(row, 2) + middle + b5_revised(u, 1.0 - last))
        }
        _ => {
            let count = k - 1;
            assert_eq!(id, format!("sub.{count}"));
            let further = match count {
                1 => s * s >= 0.5 || width(a(1), h[1]) <= 2.0 * h[1] || s * s + three + last * last <= 1.56,
                2..=4 => true,
                _ => last >= g,
            };
            let extra = if count <= 4 && last <= g { pockets } else { 0.0 };
            (
                ascending(&[0.0, z(count), last]) && fits(count) && further,
                rows(row, count) + last * last + extra,
            )
        }
    };
    (assumed, s * s + area - 1.6)
}
