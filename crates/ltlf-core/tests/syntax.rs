//! Parsing and printing.

use ltlf_core::{Formula, Node, OperatorSet, Sample, Syntax};
use ltlf_testkit::{formula_over, operator_set, seeded};
use proptest::prelude::*;

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

#[test]
fn spots_spellings_and_precedence() {
    for (text, printed) in [
        ("GFa", "G F a"),
        ("Xyz U F1", r#"(X yz) U "F1""#),
        ("a U b R c", "a U (b R c)"),
        ("a && b || !c xor d", "(a & b) | (!c xor d)"),
        ("a xor b & c -> d", "(a xor (b & c)) -> d"),
        ("WX a & WX(WX !b)", "X a & X X !b"),
        ("WX U (WXa | WX) | WX", r#"("WX" U ("WXa" | "WX")) | "WX""#),
        ("a => b <-> c", "a -> (b <-> c)"),
        ("a & b & (c & d)", "a & b & (c & d)"),
        ("[]<>~a V 0", "(G F !a) R false"),
        ("FALSE | True | X[!]1", "false | true | X[!] true"),
        (r#""true" & "a\"b" & "xor""#, r#""true" & "a\"b" & "xor""#),
        ("\"\u{1b}[2J\"", r#""\u{1b}[2J""#),
    ] {
        assert_eq!(parse(text).to_string(), printed);
    }
}

/// The right-hand sides are what Spot makes of the left-hand ones.
#[test]
fn bounded_operators_expand_as_in_spot() {
    for (text, expanded) in [
        ("X[2]a", "XXa"),
        ("X [2!] a", "X[!]X[!]a"),
        ("X[0] a", "a"),
        ("F[1:2]a", "X(a | Xa)"),
        ("F[0..2]a", "a | X(a | Xa)"),
        ("F[ 1 to 2 ! ]a", "X[!](a | X[!]a)"),
        ("F[2,1]a", "X(a | Xa)"),
        ("G[1:3!]a", "X[!](a & X[!](a & X[!]a))"),
        ("G[2:!]a", "X[!]X[!]Ga"),
        ("F[2..$]a", "XXFa"),
        ("c & !G[0:1] F[1:1](a U b) U c", "c & !(X(a U b) & XX(a U b)) U c"),
        ("F[]a", "FGa"),
    ] {
        assert_eq!(parse(text), parse(expanded), "{text}");
    }
}

#[test]
fn faults_have_a_place_and_a_cause() {
    for (text, column, cause) in [
        ("", 1, "ends"),
        ("a &", 4, "ends"),
        ("é & (b", 5, "never closed"),
        ("a U b)", 6, "closes nothing"),
        ("ER Triage", 4, "double quotes"),
        ("F 5", 3, "double quotes"),
        ("F \"a", 3, "never closed"),
        ("a # b", 3, "unexpected '#'"),
        ("F ?x", 3, "unexpected '?'"),
        ("F[2] a", 1, "F[1:2]"),
        ("a & X[1:2] a", 5, "X[2]"),
        ("G[1:2 a", 1, "G[1:2]"),
        ("X[99999999999999999999999] a", 1, "nodes"),
        ("a | F[0:999] G[0:999] a", 5, "nodes"),
    ] {
        let error = text.parse::<Formula>().unwrap_err();
        assert_eq!(error.column(), column, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    let error = "(".repeat(Formula::MAX_NESTING + 1).parse::<Formula>().unwrap_err();
    assert!(error.to_string().contains("nested"));
    assert_eq!("F, Y".parse::<OperatorSet>().unwrap_err().word(), "Y");
}

#[test]
fn deep_formulas_need_no_stack() {
    let depth = 100_000;
    let formula = parse(&format!("{}a{}", "X(a & ".repeat(depth), ")".repeat(depth)));
    assert_eq!(parse(&formula.to_string()), formula);
    let sample = Sample::from_events([vec!["a"; depth + 1]], [vec!["a", "b"]]).unwrap();
    assert_eq!(formula.verdicts(&sample).unwrap(), [true, false]);
}

#[test]
fn rare_operators_are_spelled_out_with_the_smaller_operand_twice_at_any_depth() {
    let spelled = |text: &str| parse(text).render(Syntax::Ltlf2dfa).to_string();
    assert_eq!((spelled("a W !b"), spelled("a M !b")), ("(a U !b) | G(a)".into(), "(a R !b) & F(a)".into()));
    assert_eq!((spelled("!a W b"), spelled("!a M b")), ("b R (!a | b)".into(), "b U (!a & b)".into()));
    let deep = spelled(&("a U ".repeat(400_000) + "(a xor b)"));
    assert_eq!(deep, "a U (".repeat(399_999) + "a U !(a <-> b)" + &")".repeat(399_999));
}

#[test]
fn other_syntaxes() {
    let formula = parse(r#"X "A b" U (X[!] a_b W "5" xor last)"#);
    let rendering = formula.render(Syntax::Ltlf2dfa);
    assert_eq!(rendering.text(), "(WX(a_b_2)) U !((p_5 R (X(a_b) | p_5)) <-> p_last)");
    assert_eq!(rendering.renamed().len(), 3);
    assert_eq!(parse("!a -> G X[!] b").render(Syntax::Unicode).text(), "¬a → □ Ⓧ b");
    assert_eq!(
        parse(r#"!"a_}""#).render(Syntax::Latex).text(),
        r"\lnot \mbox{\ttfamily a\symbol{95}\symbol{125}}"
    );
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn print_then_parse(formula in formula_over("[abFGXU01]{0,2}|true|xor|\\\\u\\{41\\}|(?s:.{0,4})", 20)) {
        for syntax in [Syntax::Spot, Syntax::Unicode, Syntax::Latex] {
            let text = formula.render(syntax).to_string();
            prop_assert!(!text.contains(char::is_control));
            prop_assert_eq!(&Formula::parse(&text, syntax).unwrap(), &formula);
        }
    }

    #[test]
    fn ltlf2dfa_reads_back_with_the_same_meaning(
        formula in ltlf_testkit::formula(3, 12),
        sample in ltlf_testkit::sample(3, 8..=8, 1..=4_usize),
    ) {
        let read = Formula::parse(formula.render(Syntax::Ltlf2dfa).text(), Syntax::Ltlf2dfa).unwrap();
        prop_assert_eq!(read.verdicts(&sample), formula.verdicts(&sample));
    }

    #[test]
    fn any_text_parses_or_is_refused(text in r#"([aFGXU01é()"\\!&| ]|->|\[!\]|u\{|\}|false|WX|\[1|:2|\]|,|=0|/\*|\*/){0,12}"#) {
        match text.parse::<Formula>() {
            Ok(formula) => prop_assert_eq!(parse(&formula.to_string()), formula),
            Err(error) => prop_assert!(error.column() <= text.chars().count() + 1),
        }
    }

    #[test]
    fn nesting_to_the_left_drops_parentheses_and_keeps_the_meaning(
        sample in ltlf_testkit::sample(3, 8..=8, 1..=4_usize),
        text in r"([abc] [&|] ){0,2}\(([abc] [&|] ){1,2}!?\([abc]( [&|U] [abc]){1,2}\)( [&|] c)?\)( [&|] a)?",
    ) {
        let formula = parse(&text);
        let nested = ltlf_core::unstable::term::to_formula(&ltlf_core::unstable::term::nest_left(&ltlf_core::unstable::term::bind(&formula, &sample).unwrap()), sample.propositions());
        prop_assert_eq!((nested.size(), nested.verdicts(&sample)), (formula.size(), formula.verdicts(&sample)));
        nested.fold(|node| match node {
            Node::Binary(operator, _, right) => {
                assert!(right != Some(operator) || operator.is_temporal(), "{nested}");
                Some(operator)
            }
            _ => None,
        });
    }

    #[test]
    fn operator_sets_round_trip(operators in operator_set()) {
        prop_assert_eq!(operators.to_string().parse(), Ok(operators));
    }
}

#[test]
fn runs_of_nexts_are_abbreviated_and_parse_back() {
    for text in
        ["X[12!] a", "X X a", "X[3] X[4!](a U X[3] b)", "(X[3!] a) U X[!] X X[!] b", "!X[5] !a & F F F b"]
    {
        assert_eq!(text.parse::<ltlf_core::Formula>().unwrap().abbreviated(), text);
    }
}

/// The right-hand sides are what Spot makes of the left-hand ones.
#[test]
fn spots_rarer_spellings() {
    for (text, plain) in [
        ("◇(pay\u{305} U ◇ship) ∧ \"a b\"\u{305}", r#"F(!pay U F ship) & !"a b""#),
        ("◇○e\u{305}∨(a\u{305}∧□(c⊕Ⓧd))", "F X !e | (!a & G(c xor X[!] d))"),
        ("(a=1) * (b=0) + c =0", "(a & !b) | !c"),
        ("⋄a ⇒ ♢b ⟶ (⬜a ⇔ ◻◯b ∩ ()c ∪ d)", "F a -> (F b -> (G a <-> ((G X b & X c) | d)))"),
        ("F[1:inf] a & X [!] b & G[1..inf!] c", "X F a & X[!] b & X[!] G c"),
        ("order Upay & (a) Wb & a Vb & a U1", "(order U pay) & (a W b) & (a R b) & (a U true)"),
        ("/* first */ a /* and */ & b", "a & b"),
    ] {
        assert_eq!(parse(text), parse(plain), "{text}");
    }
}

#[test]
fn other_tools_spellings() {
    assert_eq!(parse("G(->(x0,U(!(x1), &(x0,X(x1)))))"), parse("G(x0 -> (!x1 U (x0 & X x1)))"));
    assert_eq!(parse("F(a & wX False)"), parse("F(a & X false)"));
    let read = |text: &str| Formula::parse(text, Syntax::Ltlf2dfa);
    assert_eq!(read("X a & WX b & WXc & F last"), Ok(parse("X[!] a & X b & X c & F X false")));
    assert_eq!(read("a R b U c <-> a -> b"), Ok(parse("((a R b) U c) <-> (a -> b)")));
    assert_eq!(read("a -> b <-> c"), Ok(parse("(a -> b) <-> c")));
    for text in ["a -> b -> c", "a <-> b <-> c", "X[2] a", "a Ub"] {
        assert!(read(text).is_err(), "{text}");
    }
}

#[test]
fn what_is_not_read_is_named() {
    for (text, cause) in [
        ("G(ship -> O pay)", "past"),
        ("H(a)", "past"),
        ("a S b", "past"),
        ("ER Registration", "double quotes"),
        ("F a\nWX b", "binary operator"),
        ("a=10", "double quotes"),
        ("a, b", "double quotes"),
        ("U(a)", "U(a,b)"),
        ("&(a,b,c)", "&(a,b)"),
        ("{a;b}[]-> c", "regular expressions"),
        (r"\lnot a", "LaTeX"),
    ] {
        let error = text.parse::<Formula>().unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn spot_reads_what_is_printed_or_the_name_is_reported() {
    assert_eq!(
        parse("first_match | ⊤ | ⊥").render(Syntax::Unicode).text(),
        r#""first_match" ∨ true ∨ false"#
    );
    assert_eq!(parse("X[65540] a").abbreviated(), "X[65534] X[6] a");
    assert_eq!(
        parse("\"a\tb\" | \"c d\"").render(Syntax::Spot).renamed(),
        [("a\tb".into(), "au{9}b".into())]
    );
}

#[test]
fn two_names_may_become_one() {
    assert_eq!(parse("a U (b & c)").with_names(|name| name.replace('c', "a")), parse("a U (b & a)"));
}
