//! `Debug`, `Display` and `FromStr`.

use crate::model::{Bits, Expr, Level, Nat, Tree, Wide, full, nat, random, sample};
use fastrand::Rng;
use tiered::{Budget, ParseErrorKind::*};

#[test]
fn a_small_term_prints_as_a_derive_does_and_reads_back() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..500 {
        let (term, plain) = random(rng, 3);
        assert_eq!(format!("{term:?}"), format!("{plain:?}"));
        assert_eq!(format!("{term:#?}"), format!("{plain:#?}"));
        assert_eq!(format!("{:#?}", [Some(&term)]), format!("{:#?}", [Some(&plain)]));
        assert_eq!(format!("{term:6.2x?}"), format!("{plain:6.2x?}"));
        for text in [format!("{term:?}"), format!("{term:#?}"), format!("{term:9.1}"), format!("{term:#}")] {
            assert_eq!(text.parse(), Ok(term.clone()), "{text}");
        }
    }
}

#[test]
fn labels_start_past_a_thousand_nodes() {
    assert_eq!(full(2).to_string(), "Node(Node(Leaf, Leaf), Node(Leaf, Leaf))");
    assert!(!format!("{:?}", full(8)).contains('#'));
    assert!(format!("{:?}", full(9)).ends_with("#8=Node(Leaf, Leaf), #8), #7), #6), #5), #4), #3), #2), #1)"));
}

#[test]
fn the_golden_text_is_written_and_read() {
    let golden = include_str!("golden/sample.txt");
    assert_eq!(sample().to_string(), golden.trim_end());
    assert_eq!(golden.parse(), Ok(sample()));
    assert_eq!(format!("{:#}", sample()).parse(), Ok(sample()));
}

#[test]
fn floats_keep_their_bits() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..3000 {
        let (single, double) = match round % 3 {
            0 => (rng.u32(..), rng.u64(..)),
            1 => (rng.u32(..) | 0xff << 23, rng.u64(..) | 0x7ff << 52),
            _ => (rng.u32(..) & 0xffc0_0000, rng.u64(..) & 0xfff8 << 48),
        };
        let term = Bits::Both(f32::from_bits(single), f64::from_bits(double));
        assert_eq!(term.to_string().parse(), Ok(term));
    }
    assert_eq!(Bits::Both(f32::from_bits(0x7fc0_0000), -0.0).to_string(), "Both(NaN, -0.0)");
}

#[test]
fn text_reads_as_people_save_and_type_it() {
    for text in [
        "\u{feff}Node(Leaf,Leaf)\r\n",
        "Tree::Node(\r\n\tTree :: Leaf,\r\n\tcrate::Tree::Leaf,\r\n)",
        "// a pair\n Node (\u{a0}Leaf(), // left\r r#Leaf ) // done",
        "Node(#7 = Leaf, #7)",
    ] {
        assert_eq!(text.parse(), Ok(full(1)), "{text:?}");
    }
    assert_eq!("Ints(-0x80, 1_000u16, +3, 0b11, -0, 0o17)".parse(), Ok(Expr::Ints(-128, 1000, 3, 3, 0, 15)));
    assert_eq!("Floats(1, 2.5E-1f64)".parse(), Ok(Expr::Floats(1.0, 0.25)));
    assert_eq!("Link(End, vec![Z,], \"a\r\nb\\x41\")".parse(), Ok(Wide::Link(Wide::End, vec![Nat::Z], "a\nbA".into())));
    assert_eq!("Host(\"1.2.3.4\", Level::Low)".parse(), Ok(Expr::Host([1, 2, 3, 4].into(), Level::Low)));
}

#[test]
fn a_mistake_has_its_kind_and_its_position() {
    for (text, kind, column) in [
        ("", UnexpectedEnd, 1),
        ("Link(End, [Z", UnexpectedEnd, 13),
        ("Link(End, [], \"ab", UnexpectedEnd, 15),
        ("Link(Stop", UnknownVariant, 6),
        ("Link(Nat::Z", Unexpected, 6),
        ("Link(End, [], 3)", Unexpected, 15),
        ("Link(End [], \"\")", Unexpected, 10),
        ("End End", Unexpected, 5),
        ("Link(End, [])", Arity, 13),
        ("Link(End, [], \"\", End)", Arity, 19),
        ("Link(End, [S], \"\")", Arity, 13),
        ("End(End)", Arity, 4),
        ("Link(End, [], \"é\\q\")", Literal, 17),
        ("Link(End, [#1, #1=Z], \"\")", Label, 12),
        ("#1=Link(#1, [], \"\")", Label, 9),
        ("Link(#1=End, [#1], \"\")", Label, 15),
        ("Link(#1=End, #1=[], \"\")", Label, 14),
        ("Link(#99999999999999999999999", Label, 6),
    ] {
        let error = text.parse::<Wide>().unwrap_err();
        assert_eq!((error.kind(), error.line(), error.column()), (kind, 1, column), "{text}: {error}");
    }
    for text in ["Ints(128", "Ints(-129", "Ints(0, -1", "Ints(1.0", "Ints(-+1", "Floats(1e39", "Floats(NaN(0x1)"] {
        assert_eq!(text.parse::<Expr>().unwrap_err().kind(), Literal, "{text}");
    }
    let error = "Node(\r\n  Leaf,\r\n  Lief)".parse::<Tree>().unwrap_err();
    assert_eq!(error.to_string(), "line 3, column 3: `Tree` has no variant `Lief`; it has Leaf, Node");
    assert_eq!(error.offset(), 18);
}

#[test]
fn every_cut_is_an_error() {
    let text = sample().to_string();
    for (len, _) in text.char_indices() {
        assert!(text[..len].parse::<Expr>().unwrap_err().offset() <= len);
    }
}

#[test]
fn damaged_text_is_refused_or_read_as_a_proper_term() {
    let rng = &mut Rng::with_seed(3);
    let pieces =
        ["#1", "#2=", "(", ")", "[", "]", ",", "\"", "'", "`", "\\", "\\u{", "é", "::", "NaN(", "-", "//", "Nil"];
    let (pieces, mut accepted) = (pieces.map(str::as_bytes), 0);
    for round in 0..2000 {
        let term = if round % 8 == 0 { sample() } else { random(rng, 2).0 };
        let text = if rng.bool() { format!("{term}") } else { format!("{term:#?}") };
        for _ in 0..10 {
            let damaged = String::from_utf8_lossy(&crate::mutate(rng, text.as_bytes(), &pieces)).into_owned();
            match damaged.parse::<Expr>() {
                Ok(read) => {
                    assert_eq!(read.to_string().parse(), Ok(read));
                    accepted += 1;
                }
                Err(error) => assert!(damaged.is_char_boundary(error.offset())),
            }
        }
    }
    assert!((200..10_000).contains(&accepted), "{accepted}");
}

#[test]
fn reading_counts_against_a_budget() {
    let text = format!("{}End{}", "Link(".repeat(100), ", [], \"budget\")".repeat(100));
    assert!(Budget::new().nodes(50).run(|| text.parse::<Wide>()).is_err());
    assert_eq!(Budget::new().nodes(50).run(|| "S(Z)".parse()), Ok(Ok(nat(1))));
}

mod by_hand {
    #![no_implicit_prelude]

    ::tiered::tiered! {
        #[tiered(no_display, no_from_str)]
        pub enum Own { One(u8) }
        #[derive(PartialOrd, Ord)]
        pub enum Generated { Two(::std::net::Ipv4Addr) }
    }
}

impl std::fmt::Display for by_hand::Own {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<{self:?}>")
    }
}

impl std::str::FromStr for by_hand::Own {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self::One)
    }
}

#[test]
fn an_enum_can_keep_its_own_display_and_from_str() {
    assert_eq!("4".parse::<by_hand::Own>().unwrap().to_string(), "<One(4)>");
    assert_eq!("Two(1.2.3.4)".parse::<by_hand::Generated>().unwrap().to_string(), "Two(`1.2.3.4`)");
}

#[test]
fn the_order_in_which_nodes_were_made_does_not_show() {
    let written = |order: [usize; 2]| {
        tiered::collect();
        let branch = |side| (0..2000).fold(Wide::End, |rest, _| Wide::Link(rest, vec![nat(side)], "made".into()));
        let _made = order.map(branch);
        let term = Wide::Link(branch(1), vec![nat(2), nat(1)], String::new());
        (term.to_string(), tiered::Term::to_dot(&term))
    };
    assert!(written([1, 2]) == written([2, 1]));
}
