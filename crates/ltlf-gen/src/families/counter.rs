//! The counter games of the LTLf synthesis benchmarks.
//!
//! Each has the shape `start & (G assumption -> X[!] G rules & X[!] F goal)`.

use super::notation::all;

/// The environment sets a counter and increments it at least every other step; it must reach zero.
pub(crate) fn single(bits: usize) -> String {
    let start = all((0..bits).map(|bit| next_is(&format!("counter_{bit}"), &format!("init_counter_{bit}"))));
    let rules = all([next_is("carry_0", "inc"), adder("", bits)]);
    let goal = all((0..bits).map(|bit| format!("!counter_{bit}")));
    game(&start, "!inc -> X[!] inc", &rules, &goal)
}

/// The environment sets its counter and increments it at most every other step; the system's
/// counter starts at zero and must meet it.
pub(crate) fn double(bits: usize) -> String {
    let start = all((0..bits)
        .map(|bit| next_is(&format!("counter_env_{bit}"), &format!("init_counter_{bit}")))
        .chain((0..bits).map(|bit| format!("!counter_sys_{bit}")))
        .chain(["!inc_sys".to_owned()]));
    let rules = all([
        next_is("carry_env_0", "inc_env"),
        "carry_sys_0 <-> inc_sys".to_owned(),
        adder("_env", bits),
        adder("_sys", bits),
    ]);
    let goal = all((0..bits).map(|bit| format!("counter_env_{bit} <-> counter_sys_{bit}")));
    game(&start, "inc_env -> !X[!] inc_env", &rules, &goal)
}

fn game(start: &str, assumption: &str, rules: &str, goal: &str) -> String {
    format!("{start} & (G({assumption}) -> (X[!] G {rules} & X[!] F {goal}))")
}

/// If there is a next step, `name` has there the value that `now` has here.
fn next_is(name: &str, now: &str) -> String {
    format!("(X[!] {name} -> {now}) & ({now} -> X {name})")
}

/// A ripple-carry adder: the next value of the counter is its value plus the next `carry_0`.
fn adder(owner: &str, bits: usize) -> String {
    let counter = |bit: usize| format!("counter{owner}_{bit}");
    let carry = |bit: usize| format!("carry{owner}_{bit}");
    let carries = (1..bits).map(|bit| {
        let (digit, incoming, outgoing) = (counter(bit - 1), carry(bit - 1), carry(bit));
        format!(
            "(X[!] {outgoing} -> ({digit} & X[!] {incoming})) & (({digit} & X {incoming}) -> X {outgoing})"
        )
    });
    let sums = (0..bits).map(|bit| {
        let (digit, carry) = (counter(bit), carry(bit));
        format!("(X[!] {digit} -> !({digit} <-> X[!] {carry})) & (!({digit} <-> X {carry}) -> X {digit})")
    });
    all(carries.chain(sums))
}
