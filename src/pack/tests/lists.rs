//! Lists as people save them, and lists that are refused.

use super::read;
use crate::trusted::base::exact;

/// Each square as `side` or `side:name`.
fn squares(bytes: impl AsRef<[u8]>) -> String {
    let list = read(bytes).unwrap_or_else(|error| panic!("{error}"));
    let squares = list.squares().map(|entry| {
        exact::format(&entry.side) + &entry.name.as_ref().map(|name| format!(":{name}")).unwrap_or_default()
    });
    squares.collect::<Vec<_>>().join(" ")
}

#[test]
fn every_spelling_gives_the_same_sides() {
    for text in [
        "0.5\n0.25\n0.25\n",
        "1/2 2.5e-1\t+.25",
        "# 5\" tiles\n\n0.5 # one\r\n0.25\r0.25",
        "\u{feff}0,5\n0,25\n2,5E-1",
        "0,5;0,25;0,25;;",
        "0.5,0.25, 1/4,",
        "\"0,5\"\n\"0.25\",\"0.25\"",
        "# side\n0.5 0.25 0.25",
        "Side\n0,5\n\n0,25\n0,25",
        "[0.5, \"1/4\", 25e-2]",
        "# tiles\n[{\"Side\": 0.5, \"name\": null}, {\"count\": 2, \"side\": \"1/4\"}]",
        "side,count\n0.5,\n0.25,2\n0.1,0",
        "COUNT\tSide (mm)\n1\t0,5\n2.0\t1/4",
        "sep=;\nMy \"tiles;\n2024-05-31\n;\nside;count\n0,5;1\n;\n0,25;2\n",
        "[draft] Tiles, by side\n\n side , count \n\"0,5\", 1\n0.25 , \"2\"",
        "side,count\n# a,\"quote\n0.5,1 # one, only\n#0.3,1\n0.25,2,# two",
        "side,count\n0.5,1\nside,count\n0.25,2",
        ",side,count,,\n0,0.5,1,,\n1,0.25,2,,",
        "#,side,count\n1,0.5,1\n2,0.25,2",
        "# side count\n0.5 1\n0.25 2",
        &("# a note\n".repeat(3000) + "side,count\n0.5,1\n0.25,2"),
        "side   count\n0.5    1\n0.25   2",
        "side_mm,Qty\n0.5,1\n0.25,2",
        "Side length [mm];Quantity\n0,5 mm;1\n0,25mm;2",
        "Sizes\n2024-05-31\nSide in cm,No. of pieces\n0.5,1\n0.25,2",
        "Side lengths\n\nside,count\n0.5,1\n0.25,2",
        "Side length\n0.5 mm\n0.25 mm\n0.25mm",
        "0.5 in 0.25 in 0.25 inches",
        "Width,Height,Pcs\n0.5,1/2,1\n0.25,0.25,2",
        "width height count\n0.5 0.5 1\n0.25 0.25 2",
        "[{\"width\": 0.5, \"height\": 0.5}, {\"size\": \"0.25 mm\", \"quantity\": 2}]",
        "side,count\n0.5,1\n0.25,2\nTotal,3",
        "group,side,count\na,0.5,1\nSubtotal,0.5,1\nb,0.25,2\nSubtotal,0.25,2\nTotal:,1,3",
        "side,count,qty,width\n0.5,1,7,9\n0.25,2,7,9",
        "No.,side,price,in stock\n1,0.5,3,yes\n2,0.25,4,no\n5,0.25,4,no",
    ] {
        assert_eq!(squares(text), "0.5 0.25 0.25", "{text}");
    }
}

#[test]
fn a_parts_list_keeps_its_counts_and_loses_its_total() {
    assert_eq!(squares("Part,Side (mm),Qty\nlid,12.5,2\nfoot,3,1\nTotal,,3"), "12.5:lid 12.5:lid 3:foot");
    assert_eq!(squares("name,side\na,1\nb,2\nTotal,3"), "1:a 2:b");
}

#[test]
fn json_numbers_do_not_pass_through_doubles() {
    let long = "0.1000000000000000000000000000000000000001";
    assert_eq!(squares(format!("[{long}, {{\"side\": {long}}}]")), format!("{long} {long}"));
    assert_eq!(squares("[1e400]"), format!("1{}", "0".repeat(400)));
}

#[test]
fn names_survive_encodings_and_quotes() {
    let text = "name;side\r\nCafé €;0,5\r\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(text).0.to_vec();
    for bytes in [utf16(u16::to_le_bytes, "\u{feff}"), utf16(u16::to_be_bytes, ""), legacy] {
        assert_eq!(squares(bytes), "0.5:Café €");
    }
    assert_eq!(squares("side,name\n1,\"a,\"\"b\"\"\n# c\"\n2,5\" #7"), "1:a,\"b\"\n# c 2:5\" #7");
    assert_eq!(squares("name,side\n#1,1\n# old,2\n#note"), "1:#1");
}

#[test]
fn a_second_reading_gets_a_warning() {
    for (text, warning) in [
        ("side,price\n0.5,2", "list:1:1: only `side`, `count` and `name` are read, not `price`"),
        ("[{\"side\": 1, \"shade\": \"red\"}]", "not `shade`"),
        ("name,side\na,1\nb,2\nTotal,3", "list:4:1: this row is taken as the sum"),
        ("name,side\na,1\nb,2\nTotal,4", "list:4:1: this row is read as squares"),
        ("name,side,count\na,1,2\nTotal,,3", "list:3:1: this total is not the sum"),
        ("2\n1,250", "list:2:1: `1,250` is read as 1.250"),
        ("name,side\n#1,1", "list:2:1: this row is read as a square"),
    ] {
        let warnings = read(text).unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(warning), "{warnings:?}");
    }
    for text in ["1,250\n0,5", "side;count\n1,250;1", "1.250"] {
        assert!(read(text).unwrap().warnings.is_empty(), "{text}");
    }
}

#[test]
fn bad_lists_name_the_line_and_the_cause() {
    let long_name = format!("side,name\n1,{}", "x".repeat(1001));
    for (text, line, cause) in [
        ("", 1, "no squares"),
        ("# nothing\n", 1, "no squares"),
        ("[]", 1, "no squares"),
        ("side,count\n", 1, "no squares"),
        ("0.5\nhalf", 2, "`half` is not a number"),
        ("0.5\r\r-0.5", 3, "must be positive"),
        ("0", 1, "must be positive"),
        ("0.5\nNaN", 2, "not a number"),
        ("0.5\n#VALUE!", 2, "`#VALUE!` is not a number"),
        ("inf", 1, "not a number"),
        ("0.5 1/0", 1, "divides by zero"),
        ("\n1e-999999999", 2, "digits"),
        ("\n1,5e-999999999", 2, "digits"),
        ("0.5\nside\n0.4", 2, "`side` is not a number"),
        ("1,2,3", 1, "one number or several"),
        ("0.5,2", 1, "one number or several"),
        ("0.5\n1,250", 2, "ambiguous"),
        ("side;count\n1.250;1\n0,5;1", 2, "ambiguous"),
        ("side;count\n1.250,5;1", 2, "thousands separators"),
        ("side,count\n0.5,1.000", 2, "digits alone"),
        ("side,count\n0.5,1.5", 2, "whole number"),
        ("side,count\n0.5,-1", 2, "whole number"),
        ("side,count\n0.5,#N/A", 2, "not a number"),
        ("side,count\n#DIV/0!,2", 2, "not a number"),
        ("side,count\n1,5,2", 2, "more cells"),
        ("side,count\n,2", 2, "side is missing"),
        ("side,Side\n1,2", 1, "twice"),
        ("side,qty,pieces\n1,2,3", 1, "twice"),
        ("side,Anzahl\n1,2\n2,n/a", 1, "`Anzahl` holds whole numbers"),
        ("side,\n1,2", 1, "column 2, which has no heading"),
        ("No.,side\n4,1\n2,1", 1, "may be counts"),
        ("[1,\n{\"side\": 1, \"n\": 2}]", 2, "may be counts"),
        ("width,height\n1,1\n1,2", 3, "no square: `width` is `1` and `height` is `2`"),
        ("width,height\n1,", 2, "no square"),
        ("Side (mm),count\n1 cm,1", 2, "`mm` and `cm`"),
        ("width_mm,height_cm\n1,1", 1, "`mm` and `cm`"),
        ("side,unit\n1,mm\n1,in", 3, "`mm` and `in`"),
        ("1 mm\n1 m", 2, "`mm` and `m`"),
        ("1 kg", 1, "`kg` is not a number"),
        ("side,name\n1,\"a\n2,b\n", 2, "not closed"),
        ("side,name\n1,\"a\n2,\"b\n3,c", 2, "not closed"),
        ("side,name\n1,\"a\nb\"\n\nx,c", 5, "`x` is not a number"),
        ("side,count\n1,9999999\n1,2", 3, "limit of 10,000,000 squares"),
        ("side,count\n1,1e9999", 2, "limit of 10,000,000 squares"),
        ("side,count\n1e-9999,1000000", 2, "digits in all"),
        (&long_name, 2, "1,000 characters"),
        ("[0.5,\n NaN]", 2, "bad JSON"),
        ("#\n[0.5,\n 0.5", 3, "bad JSON"),
        ("[0.5] 1", 1, "bad JSON"),
        ("{\"sides\": [1]}", 1, "expected an array of sides"),
        ("[0.5,\n [1]]", 2, "not a number"),
        ("[1,\n -1]", 2, "must be positive"),
        ("[{\"side\": 1, \"side\": 2}]", 1, "twice"),
    ] {
        let message = read(text).err().unwrap_or_else(|| panic!("{text:?} was read")).to_string();
        assert!(message.contains(&format!("list:{line}:")) && message.contains(cause), "{text:?}\n{message}");
    }
    assert_eq!(read("side,count\n1,1e7").unwrap().len(), 10_000_000);
}
