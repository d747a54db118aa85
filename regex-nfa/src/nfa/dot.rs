//! Draws an NFA.

use determinize::{Dot, StateId};

use super::automaton::Nfa;

impl<S> Nfa<S> {
    /// The automaton as Graphviz DOT. Each state shows the `name` of its symbol. Each arrow shows
    /// its guard and, where there is a choice, its rank.
    ///
    /// ```
    /// use regex_nfa::{Nfa, Re};
    ///
    /// let dot = Nfa::new(&Re::parse("[a-c]+")?)?.to_dot(ToString::to_string);
    /// assert!(dot.contains(r#"1 [label="1: [a-c]"]"#));
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    pub fn to_dot(&self, name: impl Fn(&S) -> String) -> String {
        let mut drawing = determinize::Nfa::new();
        drawing.add_state("0".to_owned());
        drawing.set_accepting(0, ());
        for (symbol, state) in self.symbols.iter().zip(1..) {
            drawing.add_state(format!("{state}: {}", name(symbol)));
        }
        let start = drawing.add_state("start".to_owned());
        drawing.add_start(start);

        let mut labels = Vec::new();
        let lists = (1..start).map(|state| (state, self.exits(state as usize)));
        for (source, exits) in lists.chain([(start, self.entries())]) {
            for (exit, rank) in exits.iter().zip(1..) {
                let rank = if exits.len() > 1 { format!("#{rank} ") } else { String::new() };
                drawing.add_edge(source, labels.len(), exit.target as StateId);
                labels.push(format!("{rank}{}", exit.guard).trim_end().to_owned());
            }
        }
        Dot::new(&drawing)
            .state_names(|state| drawing.label(state).clone())
            .range_names(|arrows| labels[arrows].join(", "))
            .to_string()
    }
}
