//! An example as a certificate spells it, with one text for each variable. See `docs/points.md`.

use crate::trusted::{
    base::exact,
    checker::{Location, Root, Symbol},
};

pub fn write(location: &Location) -> Vec<String> {
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::Pi => "*pi".to_owned(),
        Symbol::Variable(variable) => format!("*v{variable}"),
        Symbol::Switch(index) => format!("*s{index}"),
    };
    let coordinate = |(variable, centre)| {
        let Some(Root { radius, equation }) = location.roots.get(&variable) else {
            return exact::format(centre);
        };
        let terms = equation
            .iter()
            .map(|(weight, of)| exact::format(weight) + &String::from_iter(of.iter().map(symbol)));
        format!("{} ~ {} : {}", exact::format(centre), exact::format(radius), Vec::from_iter(terms).join(" "))
    };
    location.centre.iter().enumerate().map(coordinate).collect()
}

/// `None` if a text is malformed or too long.
pub fn read(texts: &[String]) -> Option<Location> {
    const MAX_TERMS_AND_FACTORS: usize = 1_000;
    let symbol = |text: &str| match text.split_at_checked(1)? {
        ("p", "i") => Some(Symbol::Pi),
        ("v", variable) => variable.parse().ok().map(Symbol::Variable),
        ("s", index) => index.parse().ok().map(Symbol::Switch),
        _ => None,
    };
    let term = |text: &str| {
        let mut parts = text.split('*');
        Some((exact::parse(parts.next()?).ok()?, parts.map(symbol).collect::<Option<_>>()?))
    };
    let mut location = Location::default();
    for (variable, text) in texts.iter().enumerate() {
        let (centre, rest) =
            text.split_once('~').map_or((&**text, None), |(centre, rest)| (centre, Some(rest)));
        location.centre.push(exact::parse(centre).ok()?);
        let Some(rest) = rest else { continue };
        let (radius, terms) =
            rest.split_once(':').filter(|_| rest.matches([' ', '*']).count() <= MAX_TERMS_AND_FACTORS)?;
        let equation = terms.split_whitespace().map(term).collect::<Option<_>>()?;
        location.roots.insert(variable, Root { radius: exact::parse(radius).ok()?, equation });
    }
    Some(location)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_example_is_read_as_it_was_written() {
        let texts = ["-1/3", "1.414 ~ 0.001 : 1*v1*v1 -2", "0.5 ~ 0.01 : 1*s4 -0.5*pi"].map(String::from);
        assert_eq!(write(&read(&texts).unwrap()), texts);
        for bad in
            ["", "1 ~ 0.1", "1 ~ : 1*s0", "1 ~ 0.1 : s0", "1 ~ 0.1 : 1*é", "1 ~ 0.1 : 1*s-1", "1 ~ 0.1 : 1*"]
        {
            assert!(read(&[bad.to_owned()]).is_none(), "{bad}");
        }
    }
}
