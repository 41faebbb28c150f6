//! What to write in place of the signs and names of other languages.

/// Each sign stands before those that it starts with.
pub const FOREIGN: [(&[&str], &str); 22] = [
    (&["=="], "write `=` for equality"),
    (&["<>", "/=", "~="], "write `!=`"),
    (&["=<"], "write `<=`"),
    (&["=>"], "write `implies` for an implication, or `>=` to compare"),
    (&["->", "→"], "write `implies`"),
    (&["<=>", "⇔"], "write `(a implies b) and (b implies a)`"),
    (&["&&", "&", "/\\"], "write `and`"),
    (&["\\/"], "write `or`"),
    (&["!", "~"], "write `not` to negate a condition, and `prod(k = 1 to n, k)` for a factorial"),
    (&["**"], "write `^` for a power, as in `x^2`"),
    (&COMMENTS, "a comment starts with `#`"),
    (&[":="], "write `=`"),
    (&[";"], "statements need no separator"),
    (&["?"], "write `if c then a else b`"),
    (&["√", "\\sqrt"], "write `sqrt(x)`"),
    (&["'", "‘", "’"], "an id or a file name stands in double quotes, and a derivative is `diff(f(x), x)`"),
    (&["\\frac", "\\dfrac", "\\tfrac"], "write `(a)/(b)` for `\\frac{a}{b}`"),
    (&["\\left", "\\right"], "write the bracket alone"),
    (&["\\leq", "\\le", "\\geq", "\\ge", "\\neq", "\\ne"], "write `<=`, `>=` or `!=`"),
    (&["\\cdot", "\\times"], "write `*`"),
    (&["\\sum", "\\prod", "∑", "∏"], "write `sum(i = 1 to 4, i^2)`, or `prod` in the same way"),
    (&["\\", "$"], "LaTeX is not read: write `sin(x)` for `\\sin x`, and `pi` for `\\pi`"),
];

/// The rest of the line after these is not looked at.
pub const COMMENTS: [&str; 3] = ["//", "/*", "%"];

pub fn on_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "sum" | "prod" => "a sum is written `sum(i = 1 to 4, i^2)`, and `prod` in the same way",
        "all" | "any" => "it is written `all(i = 1 to 4, x^i < 2)`, and `any` in the same way",
        "integral" | "integrate" | "Integral" => "an integral is written `integral(t = 0 to 1, t^2)`",
        "pow" => "a power is written `x^2`",
        "arcsin" | "arccos" | "arctan" | "arctan2" => {
            "the inverse functions are `asin`, `acos`, `atan` and `atan2`"
        }
        "arcsinh" | "arccosh" | "arctanh" | "arsinh" | "arcosh" | "artanh" => {
            "the inverse functions are `asinh`, `acosh` and `atanh`"
        }
        "inf" | "∞" | "infinity" | "oo" | "Inf" | "Infinity" => {
            "`inf` is no number, and stands only in a range such as `[0, inf)` or `(-inf, inf)`, or at an end of an integral"
        }
        "true" | "false" => "write `0 = 0` for true and `0 = 1` for false",
        "coth" | "sech" | "csch" | "acot" | "asec" | "acsc" | "acoth" | "round" | "mod" | "exp2" => {
            "it is not built in, so define it, as in `def sech(x) = 1/cosh(x)`"
        }
        "sgn" => "write `sign(x)`",
        "Gamma" | "Γ" | "tgamma" | "factorial" => "Γ is `gamma(x)`, and n! is `gamma(n + 1)`",
        "loggamma" | "gammaln" => "the logarithm of Γ is `lgamma(x)`",
        "polygamma" | "trigamma" => "the derivatives of `digamma` are written `diff(digamma(x), x)`",
        _ => return None,
    })
}
