//! Building instances and expressions, from good and bad input.

use boolset::{BeamSearch, Connective, Connectives, Cover, Domination, Error, Expr, Instance};
use boolset::{Budget, Node, Outcome};

#[test]
fn bad_sets_are_refused() {
    let mut instance = Instance::new([true, false]);
    assert_eq!(instance.push((), 0, [0]), Err(Error::ZeroWeight { set: 0 }));
    assert_eq!(instance.push((), 1, [2]), Err(Error::UnknownElement { element: 2, elements: 2 }));
    assert_eq!(instance.push_row((), 1, &[]).unwrap_err().to_string(), "expected 1 words, found 0");
    assert_eq!(instance.set_count(), 0);
    assert!(matches!(instance.with_costs([1]), Err(Error::WrongLength { expected: 2, .. })));

    let bulk = |weights, rows| Instance::from_rows([true], vec![(), ()], weights, rows).unwrap_err();
    assert_eq!(bulk(vec![1, 0], vec![0, 0]), Error::ZeroWeight { set: 1 });
    assert_eq!(bulk(vec![1], vec![0, 0]).to_string(), "expected 2 weights, found 1");
    assert_eq!(bulk(vec![1, 1], vec![0]).to_string(), "expected 2 words, found 1");
}

#[test]
fn bulk_rows_are_not_copied_and_stray_bits_are_ignored() {
    let rows = vec![0b1111_1101];
    let address = rows.as_ptr();
    let instance = Instance::from_rows([true, false], vec!['a'], vec![1], rows).unwrap();
    assert_eq!(Cover::new().solve(&instance).solution(), Some(&Expr::item(&'a')));
    assert_eq!(instance.into_rows().2.as_ptr(), address);
}

#[test]
fn an_empty_class_gives_a_constant() {
    for (labels, value) in [(vec![], false), (vec![false], false), (vec![true], true)] {
        let mut instance = Instance::new(labels);
        instance.push((), 1, []).unwrap();
        instance.push((), 1, []).unwrap();
        assert_eq!(instance.remove_dominated(Domination::Exact), 1);
        assert_eq!(Cover::new().solve(&instance).solution(), Some(&Expr::constant(value)));
    }
}

#[test]
fn extreme_weights_costs_and_settings_are_handled() {
    let mut instance = Instance::new([true, true, false]).with_costs([u32::MAX; 3]).unwrap();
    instance.push('a', u32::MAX, [0]).unwrap();
    instance.push('b', u32::MAX, [1]).unwrap();
    let weight = 2 * u64::from(u32::MAX) + 1;
    assert_eq!(Cover::new().solve(&instance).weight(), weight);
    let beam = BeamSearch::new().with_width(0).with_domination_top(0).with_max_weight(u64::MAX);
    assert_eq!(Cover::new().with_solver(beam).solve(&instance).cost(), u64::from(u32::MAX));
    assert_eq!(Cover::new().with_allowance(u64::MAX).solve(&instance).weight(), 0);
}

#[test]
fn a_set_pushed_after_a_run_is_seen_by_the_next() {
    let mut instance = Instance::new([true, false]);
    instance.push("heavy", 5, [0]).unwrap();
    assert_eq!(Cover::new().solve(&instance).weight(), 5);
    instance.push("light", 2, [0]).unwrap();
    assert_eq!(Cover::new().solve(&instance).weight(), 2);
}

#[test]
fn deep_expressions_do_not_recurse() {
    const DEPTH: usize = 200_000;
    let deep = (0..DEPTH).fold(Expr::item(0), |e, _| e.combine(Connective::Implication, Expr::item(1)));
    let depth = deep.fold(|node| match node {
        Node::Binary(_, left, right) => 1 + usize::max(left, right),
        _ => 0,
    });
    assert_eq!(depth, DEPTH);
    assert_eq!(deep.to_string().matches('(').count(), DEPTH - 1);
}

#[test]
fn constants_are_simplified_soundly() {
    let operands = || [Expr::constant(false), Expr::constant(true), Expr::item(false), Expr::item(true)];
    let value = |expr: &Expr<bool>| {
        expr.fold(|node| match node {
            Node::Constant(value) | Node::Item(&value) => value,
            Node::Binary(connective, left, right) => connective.apply(left, right),
        })
    };
    for connective in Connectives::ALL.iter() {
        for (left, right) in operands().into_iter().flat_map(|l| operands().map(|r| (l.clone(), r))) {
            let expected = connective.apply(value(&left), value(&right));
            assert_eq!(value(&left.combine(connective, right)), expected);
        }
    }
}

/// Checked at compile time.
const _: fn() = || {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Instance<String>, Cover, Outcome<String>, Budget<'_>, Error)>();
};

#[cfg(feature = "serde")]
#[test]
fn serde_round_trips_and_rejects_broken_trees() {
    let mut instance = Instance::new([true, true, false]);
    instance.push(7, 1, [0]).unwrap();
    instance.push(8, 1, [1]).unwrap();
    let cover = Cover::new().with_connectives(Connectives::ALL);
    let pair = (cover.solve(&instance).map(|&item| item), cover);
    let json = serde_json::to_string(&pair).unwrap();
    assert_eq!(serde_json::from_str::<(Outcome<i32>, Cover)>(&json).unwrap(), pair);
    for broken in ["[]", r#"[{"Item":1},{"Item":2}]"#, r#"[{"Item":1},{"Binary":["Union",null,null]}]"#] {
        let error = serde_json::from_str::<Expr<i32>>(broken).unwrap_err();
        assert!(error.to_string().contains("not one tree"), "{error}");
    }
}

#[test]
fn an_item_with_an_operator_is_printed_in_parentheses() {
    let and_c = |item| Expr::item(item).combine(Connective::Intersection, Expr::item("c")).to_string();
    let compound =
        ["a | b", "a|b", "a->b", "a <-> b", "a U b", "(a) U(b)", "x > 1 or y", "(a) | (b)", "a ∨ b"];
    for item in compound.into_iter().chain([r#""(" | ")""#, r"\(|\)", "[(]|[)]", "f(a"]) {
        assert_eq!(and_c(item), format!("({item}) & c"));
        assert_eq!(Expr::item(item).to_string(), item);
    }
    for item in ["a", "F a", "G(a -> F b)", "(a | b)", "x >= 3", "x < y + 1", "[a|b]+"] {
        assert_eq!(and_c(item), format!("{item} & c"));
    }
}
