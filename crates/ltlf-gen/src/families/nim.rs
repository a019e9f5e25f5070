//! The game of Nim from the LTLf synthesis benchmarks. Whoever takes the last token loses.
//!
//! `heap_h_n` says that heap `h` has `n` tokens. A player moves by `select_player_h`, the heap, and
//! `change_player_n`, the tokens to leave in it.

use super::notation::{all, any};

#[derive(Clone, Copy)]
pub(crate) struct Nim {
    pub(crate) heaps: usize,
    pub(crate) tokens: usize,
}

impl Nim {
    /// The system moves first. If the environment keeps to the rules, so does the system, and the
    /// heaps run out on the environment's turn.
    pub(crate) fn text(self) -> String {
        let (start, environment) = (self.start(), self.legal_moves("env"));
        let rules = all([self.legal_moves("sys"), self.board(), self.effects("env"), self.effects("sys")]);
        let empty = all((0..self.heaps).map(|heap| format!("heap_{heap}_0")));
        format!("{start} & (G {environment} -> (G {rules} & ({} U (turn_env & {empty}))))", self.playing())
    }

    fn start(self) -> String {
        let some_change = any((0..self.tokens).map(|left| format!("change_sys_{left}")));
        let heaps = (0..self.heaps).map(|heap| {
            format!(
                "(!select_sys_{heap} -> heap_{heap}_{}) & (select_sys_{heap} -> {some_change})",
                self.tokens
            )
        });
        all(["turn_sys & !turn_env".to_owned()].into_iter().chain(heaps))
    }

    fn playing(self) -> String {
        any((0..self.heaps).map(|heap| format!("!heap_{heap}_0")))
    }

    /// On its turn a player selects one heap and leaves fewer tokens in it.
    fn legal_moves(self, player: &str) -> String {
        let select = |heap| format!("select_{player}_{heap}");
        let change = |left| format!("change_{player}_{left}");
        let mut rules = vec![format!("turn_{player} -> {}", any((0..self.heaps).map(select)))];
        rules.extend(at_most_one(self.heaps, select));
        rules.extend(at_most_one(self.tokens, change));
        let playing = self.playing();
        for (heap, size) in self.positions() {
            let smaller = match size {
                0 => "false".to_owned(),
                _ => any((0..size).map(|left| format!("X[!] {}", change(left)))),
            };
            rules.push(format!("({playing} & heap_{heap}_{size} & X[!] {}) -> {smaller}", select(heap)));
        }
        all(rules)
    }

    /// Turns alternate, and a heap has one size.
    fn board(self) -> String {
        let turns = "(turn_sys <-> !turn_env) & (X[!] turn_sys -> turn_env) & (X[!] turn_env -> turn_sys)";
        let sizes = |heap| at_most_one(self.tokens + 1, |size| format!("heap_{heap}_{size}"));
        all([turns.to_owned()].into_iter().chain((0..self.heaps).flat_map(sizes)))
    }

    /// A move sets the selected heap and keeps the others.
    fn effects(self, player: &str) -> String {
        let changed = self.positions().filter(|&(_, size)| size < self.tokens).map(|(heap, size)| {
            format!("(turn_{player} & select_{player}_{heap} & change_{player}_{size}) -> heap_{heap}_{size}")
        });
        let kept = self.positions().map(|(heap, size)| {
            let position = format!("heap_{heap}_{size}");
            format!("(X[!] turn_{player} & X[!] !select_{player}_{heap} & {position}) -> X[!] {position}")
        });
        all(changed.chain(kept))
    }

    /// Each heap with each size that it can have.
    fn positions(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.heaps).flat_map(move |heap| (0..=self.tokens).map(move |size| (heap, size)))
    }
}

fn at_most_one(count: usize, name: impl Fn(usize) -> String) -> Vec<String> {
    let pairs = (0..count).flat_map(|later| (0..later).map(move |earlier| (later, earlier)));
    pairs.map(|(later, earlier)| format!("{} -> !{}", name(later), name(earlier))).collect()
}
