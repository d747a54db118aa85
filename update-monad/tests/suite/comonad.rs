//! The comonad laws for every instance, and the lens laws.

use std::fmt::Debug;

use update_monad::{Action, CoUpdate, Lens, Monoid, Update};

use crate::check;
use crate::monad::{digest, for_every_instance};

fn comonad_laws<S, M>(state: S, update: fn(u8) -> M, [a, b, c, d]: [u8; 4])
where
    S: Clone + Debug + 'static,
    M: Action<S> + Clone + Debug + 'static,
{
    let start = state.clone();
    let w = CoUpdate::new(state, move |m: M| digest(&(m.act(start.clone()), m))).seek(update(a));
    let looking = |at| move |w: CoUpdate<S, M, u8>| digest(&(w.state(), w.peek(update(at))));
    let (f, g) = (looking(b), looking(c));
    let seen =
        |w: &CoUpdate<S, M, u8>| (format!("{:?}", w.state()), w.extract(), w.peek(update(d)));

    assert_eq!(seen(&w.clone().extend(|w| w.extract())), seen(&w));
    assert_eq!(w.clone().extend(f).extract(), f(w.clone()));
    assert_eq!(
        seen(&w.clone().extend(f).extend(g)),
        seen(&w.clone().extend(move |w| g(w.extend(f))))
    );
    assert_eq!(seen(&w.clone().map(|n| !n)), seen(&w.clone().extend(|w| !w.extract())));
    assert_eq!(w.clone().seek(update(b)).extract(), w.peek(update(b)));
}

for_every_instance!(comonad_laws);

#[test]
fn a_lens_obeys_its_laws_and_is_a_coalgebra() {
    type Whole = (u8, String);
    fn property(whole: Whole, a: String, b: String) {
        let lens = Lens::field(|whole: &Whole| whole.1.clone(), |whole, part| (whole.0, part));
        let after_a = lens.update(whole.clone(), a.clone());
        let after_both = lens.update(after_a.clone(), b.clone());
        assert_eq!(after_both, (whole.0, format!("{}{a}{b}", whole.1)));
        assert_eq!(lens.update(whole.clone(), String::empty()), whole);
        assert_eq!(lens.update(whole.clone(), a.clone().combine(b.clone())), after_both);
        assert_eq!(lens.get(&after_a), a.act(lens.get(&whole)));

        let program = Update::emit(a.clone()).then(Update::get());
        assert_eq!(lens.run(whole.clone(), program), (after_a.clone(), after_a.1));

        let focus = lens.focus(whole.clone());
        assert_eq!(focus.extract(), whole);
        let duplicated = focus.clone().extend(|view| view).peek(a.clone());
        let refocused = focus.map(move |whole| lens.focus(whole)).peek(a);
        assert_eq!(duplicated.state(), refocused.state());
        assert_eq!(duplicated.peek(b.clone()), refocused.peek(b));
    }
    check(property as fn(_, _, _));
}
