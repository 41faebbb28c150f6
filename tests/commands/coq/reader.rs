//! Evaluates the text of `Claims.v` in floats, with Coq's precedences and Coq's values outside the domains.
//!
//! It shares nothing with the export. A truth value is 1 or 0, and NaN where it is too close to call.

use std::{collections::HashMap, f64::consts::PI};

pub struct Claims {
    /// The parameters and the tokens of each definition's body.
    definitions: HashMap<String, (Vec<String>, Vec<String>)>,
}

#[derive(Clone)]
struct Reader<'a> {
    claims: &'a Claims,
    tokens: &'a [String],
    scope: Vec<(&'a str, f64)>,
    /// Whether the operators are those of the whole numbers.
    is_whole: bool,
}

const SYMBOLS: [&str; 22] = [
    ":=", "=>", "->", "<=", ">=", "<>", "/\\", "\\/", "%Z", "(", ")", "+", "-", "*", "/", "^", "<", ">", "=",
    "~", ":", ",",
];

fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(start) = text.find(|c: char| !c.is_whitespace()) {
        text = &text[start..];
        let word = text.find(|c: char| !(c.is_alphanumeric() || "_.'".contains(c))).unwrap_or(text.len());
        let length =
            SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)).map_or(word, |symbol| symbol.len());
        tokens.push(text[..length.max(1)].to_owned());
        text = &text[length.max(1)..];
    }
    tokens
}

impl Claims {
    pub fn read(text: &str) -> Self {
        let mut definitions = HashMap::new();
        for passage in text.split("\nDefinition ").skip(1) {
            let (head, body) = passage.split(".\n").next().unwrap().split_once(":=").unwrap();
            let mut names = tokens(head);
            names.retain(|name| !["(", ")", ":", "R", "Z", "Prop"].contains(&&**name));
            definitions.insert(names.remove(0), (names, tokens(body)));
        }
        Self { definitions }
    }

    /// The claim's `let`s at a point, and then whether all of its premises hold there.
    pub fn evaluate(&self, label: &str, point: &[(&str, f64)]) -> (Vec<(String, f64)>, f64) {
        let tokens = &self.definitions[label].1;
        let mut reader = Reader { claims: self, tokens, scope: point.to_vec(), is_whole: false };
        let (mut lets, mut assumed) = (Vec::new(), 1.0);
        loop {
            if reader.eat("forall") {
                while reader.next() != "," {}
            } else if reader.eat("let") {
                let (name, value) = reader.binding();
                lets.push((name.to_owned(), value));
            } else {
                let holds = reader.term(94);
                if !reader.eat("->") {
                    assert!(reader.tokens.is_empty(), "{:?} is left over", reader.tokens);
                    return (lets, assumed);
                }
                assumed = and(assumed, holds);
            }
        }
    }
}

fn and(p: f64, q: f64) -> f64 {
    if p == 0.0 || q == 0.0 { 0.0 } else { p * q }
}

fn or(p: f64, q: f64) -> f64 {
    1.0 - and(1.0 - p, 1.0 - q)
}

fn is_short(x: f64) -> bool {
    (x * 1024.0).fract() == 0.0 && x.abs() < 1e6
}

fn compare(symbol: &str, a: f64, b: f64) -> f64 {
    let is_apart = (a - b).abs() > 1e-7 * (1.0 + a.abs());
    if !(is_apart || a == b && is_short(a)) {
        return f64::NAN;
    }
    f64::from(match symbol {
        "<" => a < b,
        "<=" => a <= b,
        "=" => a == b,
        "<>" => a != b,
        ">=" => a >= b,
        _ => a > b,
    })
}

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a str {
        self.tokens.first().map_or("", String::as_str)
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.tokens = &self.tokens[1..];
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.next() == token
    }

    fn expect(&mut self, token: &str) {
        assert_eq!(self.next(), token);
    }

    fn binding(&mut self) -> (&'a str, f64) {
        let name = self.next();
        self.expect(":=");
        let value = self.term(200);
        self.expect("in");
        self.scope.push((name, value));
        (name, value)
    }

    /// The longest term whose operators have at most this level.
    fn term(&mut self, allowed: u8) -> f64 {
        let mut left = self.operand();
        loop {
            let symbol = self.peek();
            let (level, right_level) = match symbol {
                "^" => (30, 30),
                "*" | "/" => (40, 39),
                "+" | "-" => (50, 49),
                "<" | "<=" | "=" | "<>" | ">=" | ">" => (70, 69),
                "/\\" => (80, 80),
                "\\/" => (85, 85),
                "->" => (99, 200),
                _ => return left,
            };
            if level > allowed {
                return left;
            }
            self.next();
            let right = self.term(right_level);
            left = match symbol {
                "^" => left.powi(right as i32),
                "*" => left * right,
                "/" if right == 0.0 => 0.0,
                "/" if self.is_whole => (left / right).floor(),
                "/" => left / right,
                "+" => left + right,
                "-" => left - right,
                "/\\" => and(left, right),
                "\\/" => or(left, right),
                "->" => or(1.0 - left, right),
                _ if ["<", "<="].contains(&self.peek()) => {
                    let second = compare(self.next(), right, self.term(69));
                    and(compare(symbol, left, right), second)
                }
                _ => compare(symbol, left, right),
            };
        }
    }

    fn operand(&mut self) -> f64 {
        if self.eat("-") {
            return -self.term(35);
        } else if self.eat("~") {
            return 1.0 - self.term(75);
        } else if self.eat("If") {
            let holds = self.term(200);
            self.expect("then");
            let first = self.term(200);
            self.expect("else");
            let second = self.term(200);
            return if holds == 1.0 { first } else { second + holds };
        }
        let name = self.peek();
        if ["sum", "prod", "all", "any"].contains(&name) {
            return self.fold();
        } else if !name.starts_with(char::is_alphabetic) {
            return self.argument();
        }
        self.next();
        let mut arguments = Vec::new();
        while self.peek() == "(" || self.peek().starts_with(char::is_alphanumeric) {
            if ["then", "else", "in"].contains(&self.peek()) {
                break;
            }
            arguments.push(self.argument());
        }
        self.call(name, &arguments)
    }

    fn argument(&mut self) -> f64 {
        let start = self.clone();
        let value = self.atom();
        if self.eat("%Z") { Self { is_whole: true, ..start }.atom() } else { value }
    }

    fn atom(&mut self) -> f64 {
        match self.next() {
            "(" => {
                let value = self.term(200);
                self.expect(")");
                value
            }
            word => word.parse().unwrap_or_else(|_| self.call(word, &[])),
        }
    }

    fn fold(&mut self) -> f64 {
        let (start, join): (f64, fn(f64, f64) -> f64) = match self.next() {
            "sum" => (0.0, |a, b| a + b),
            "prod" => (1.0, |a, b| a * b),
            "all" => (1.0, and),
            _ => (0.0, or),
        };
        let indices = self.argument() as i32..=self.argument() as i32;
        self.expect("(");
        self.expect("fun");
        let name = self.next();
        self.expect("=>");
        let at = |index: i32| {
            let mut body = self.clone();
            body.scope.push((name, index.into()));
            (body.term(200), body.tokens)
        };
        let total = indices.map(|index| at(index).0).fold(start, join);
        self.tokens = at(0).1;
        self.expect(")");
        total
    }

    fn call(&self, name: &str, arguments: &[f64]) -> f64 {
        if let Some(local) = self.scope.iter().rfind(|local| local.0 == name) {
            return local.1;
        }
        match (name, arguments) {
            _ if arguments.iter().any(|argument| argument.is_nan()) => f64::NAN,
            ("True", []) => 1.0,
            ("False", []) => 0.0,
            ("PI", []) => PI,
            ("IZR", &[n]) => n,
            ("Rmin" | "Z.min", &[a, b]) => a.min(b),
            ("Rmax" | "Z.max", &[a, b]) => a.max(b),
            ("Rabs" | "Z.abs", &[x]) => x.abs(),
            ("powerRZ", &[x, n]) => x.powi(n as i32),
            ("sqrt", &[x]) => x.max(0.0).sqrt(),
            ("exp", &[x]) => x.exp(),
            ("ln", &[x]) if x <= 0.0 => 0.0,
            ("ln", &[x]) => x.ln(),
            ("sin", &[x]) => x.sin(),
            ("cos", &[x]) => x.cos(),
            ("tan", &[x]) => x.tan(),
            ("asin", &[x]) => x.clamp(-1.0, 1.0).asin(),
            ("acos", &[x]) => x.clamp(-1.0, 1.0).acos(),
            ("atan", &[x]) => x.atan(),
            ("sinh", &[x]) => x.sinh(),
            ("cosh", &[x]) => x.cosh(),
            ("tanh", &[x]) => x.tanh(),
            ("arcsinh", &[x]) => x.asinh(),
            ("floor", &[x]) => x.floor() + 0.0 * compare("=", x, x.round()),
            _ => {
                let (parameters, tokens) = &self.claims.definitions[name];
                assert_eq!(parameters.len(), arguments.len(), "{name}");
                let scope = parameters.iter().map(String::as_str).zip(arguments.iter().copied()).collect();
                Reader { claims: self.claims, tokens, scope, is_whole: false }.term(200)
            }
        }
    }
}
