//! The page as Chromium lays it out. Run with `cargo test --test commands -- --ignored browser`.

use super::*;

/// The report runs no script, so a page around it takes the measurements.
const PROBE: &str = r#"<!DOCTYPE html><pre id="found"></pre>
<iframe src="report.html" width="360" height="640"></iframe>
<iframe src="report.html" width="1280" height="720"></iframe>
<script>
onload = () => found.textContent = JSON.stringify(Array.from(document.querySelectorAll("iframe"), frame => {
  const page = frame.contentDocument, root = page.documentElement, verdict = page.getElementById("verdict");
  const isDrawn = svg => svg.querySelector(".boxes").getBoundingClientRect().width > 200;
  return {
    verdict: verdict.textContent,
    isOnFirstScreen: verdict.getBoundingClientRect().bottom < 200,
    overflows: root.scrollWidth > root.clientWidth,
    pictures: Array.from(page.querySelectorAll("figure svg")).filter(isDrawn).length,
    loads: frame.contentWindow.performance.getEntriesByType("resource").length,
    firstId: encodeURIComponent(page.querySelector(".claim .id").textContent),
  };
}));
</script>"#;

fn measure(html: &str) -> serde_json::Value {
    let folder = Folder::with("report.html", html);
    folder.write("probe.html", PROBE);
    let probe = folder.path("probe.html");

    let browser = std::env::var_os("BOXPROOF_BROWSER").unwrap_or("chromium".into());
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --allow-file-access-from-files --dump-dom";
    let mut command = Command::new(&browser);
    command.args(flags.split(' ')).arg(format!("--user-data-dir={}", folder.path("profile").display()));
    // Chromium refuses to start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&probe.metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    let output =
        command.arg(&probe).output().unwrap_or_else(|e| panic!("{browser:?}: {e}; set BOXPROOF_BROWSER"));
    let [page, log] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let found = page.split("<pre id=\"found\">").nth(1).and_then(|rest| rest.split("</pre>").next());
    serde_json::from_str(found.unwrap_or_default()).unwrap_or_else(|e| panic!("{e}\n{page}\n{log}"))
}

#[test]
#[ignore = "needs Chromium"]
fn the_loaded_page_shows_the_verdict_and_the_pictures() {
    let long = PROVED.replace("bowl", &"w".repeat(200));
    for (reports, verdict, pictures, first_id) in [
        (verify_built_in(&["5", "17"]), "proved", 7, "30.1"),
        (verify(&(REFUTED.replace("open end", MARKUP) + &long)), "refuted", 2, "%3C%2Fscript%3E%3Cb%3E%26"),
        (verify(UNKNOWN), "unknown", 1, "touch"),
    ] {
        let expected = serde_json::json!({
            "verdict": verdict, "isOnFirstScreen": true, "overflows": false,
            "pictures": pictures, "loads": 0, "firstId": first_id,
        });
        assert_eq!(measure(&reports.html), serde_json::json!([expected, expected]));
    }
}
