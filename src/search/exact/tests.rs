use crate::{
    checker::{Area, Checker},
    search::effort::Effort,
};
use std::sync::atomic::AtomicBool;

fn cpu() -> f64 {
    std::fs::read_to_string("/proc/thread-self/schedstat")
        .unwrap()
        .split(' ')
        .next()
        .unwrap()
        .parse::<f64>()
        .unwrap()
        / 1e6
}
#[test]
fn scratch() {
    let files = std::env::var("F").unwrap();
    let only = std::env::var("C").unwrap_or_default();
    let max: u64 = std::env::var("U").map_or(400_000, |u| u.parse().unwrap());
    let never = AtomicBool::new(false);
    for file in files.split_whitespace() {
        let claims = match crate::load(&[file]) {
            Ok(c) => c,
            Err(e) => {
                println!("{e}");
                continue;
            }
        };
        for claim in claims.iter().filter(|c| c.id().contains(&only)) {
            let checker = Checker::new(claim.statement().clone());
            let mut effort = Effort::new(max, None, &never);
            let t = cpu();
            let steps = super::attempt(&checker, &Area::whole(&checker), &[], &mut effort);
            std::thread::yield_now();
            let t = cpu() - t;
            let r = cpu();
            let ok = steps
                .as_ref()
                .map(|s| Area::whole(&checker))
                .map(|_| crate::certificate::replay(&checker, steps.as_ref().unwrap(), &never).is_ok());
            let _ = r;
            println!(
                "{:5} {:>8}u {:>7.1}ms {:>4}w {:>7}B {}",
                match ok {
                    Some(true) => "ok",
                    Some(false) => "BAD",
                    None => "--",
                },
                max - effort.left(),
                t,
                steps.as_ref().map_or(0, |s| s.split(' ').count() - 1),
                steps.as_ref().map_or(0, |s| s.len()),
                claim.id()
            );
            if std::env::var("V").is_ok() {
                println!("{}", steps.unwrap_or_default());
            }
        }
    }
}
