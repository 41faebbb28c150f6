//! The plain spelling of symbols pasted from a paper.

/// From α to ω, in the order of Unicode, which has two sigmas.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// `σ` as `sigma`, `Δ` as `Delta`, `s₁` as `s1` and an italic `𝑥` as `x`.
pub fn spelled_out(name: &str) -> String {
    let mut plain = String::new();
    for c in name.chars() {
        let after = |first: char| c as usize - first as usize;
        let shifted = |first: char, plain_first: u8| char::from(plain_first + after(first) as u8);
        match c {
            'α'..='ω' => plain += GREEK[after('α')],
            '𝛼'..='𝜔' => plain += GREEK[after('𝛼')],
            'Α'..='Ω' => {
                let (initial, rest) = GREEK[after('Α')].split_at(1);
                plain += &(initial.to_uppercase() + rest);
            }
            '\u{b5}' => plain += "mu",
            'ϵ' => plain += "epsilon",
            'ϑ' => plain += "theta",
            'ϕ' => plain += "phi",
            'ℎ' => plain.push('h'),
            'ℓ' => plain.push('l'),
            '₀'..='₉' => plain.push(shifted('₀', b'0')),
            '𝐴'..='𝑍' => plain.push(shifted('𝐴', b'A')),
            '𝑎'..='𝑧' => plain.push(shifted('𝑎', b'a')),
            _ => plain.push(c),
        }
    }
    plain
}

/// The digit or minus sign that a raised character stands for.
pub fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
        .chars()
        .zip("0123456789-".chars())
        .find_map(|(raised, plain)| (raised == c).then_some(plain))
}
