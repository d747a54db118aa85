//! The law checks catch each kind of broken instance.

use update_monad::laws::{ErrorKind, check_action, check_monoid};
use update_monad::{Action, Monoid};

macro_rules! candidate {
    ($name:ident, combine: $combine:expr, act: $act:expr) => {
        #[derive(Clone, Debug, PartialEq)]
        struct $name(i32);

        impl Monoid for $name {
            fn empty() -> Self {
                Self(0)
            }

            fn combine(self, next: Self) -> Self {
                Self(($combine as fn(i32, i32) -> i32)(self.0, next.0))
            }
        }

        impl Action<i32> for $name {
            fn act(&self, state: i32) -> i32 {
                ($act as fn(i32, i32) -> i32)(state, self.0)
            }
        }
    };
}

candidate!(First, combine: |a, _| a, act: |_, m| m);
candidate!(Second, combine: |_, b| b, act: |_, m| m);
candidate!(Distance, combine: |a, b| (a - b).abs(), act: |s, _| s);
candidate!(Withdrawal, combine: |a, b| a + b, act: |s, m| (s - m).max(0));

#[test]
fn broken_monoids_are_caught() {
    assert_eq!(check_monoid(&[First(1)]).unwrap_err().kind(), ErrorKind::LeftIdentity);
    assert_eq!(check_monoid(&[Second(1)]).unwrap_err().kind(), ErrorKind::RightIdentity);
    let error = check_monoid(&[Distance(1), Distance(2)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Associativity);
}

#[test]
fn broken_actions_are_caught_and_shown() {
    assert_eq!(check_action(&[Second(1)], &[5]).unwrap_err().kind(), ErrorKind::ActionIdentity);

    let updates = [Withdrawal(7), Withdrawal(-3)];
    assert_eq!(check_monoid(&updates), Ok(()));
    let error = check_action(&updates, &[5]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ActionComposition);
    assert_eq!(
        error.to_string(),
        "the law `a.combine(b).act(s) == b.act(a.act(s))` fails for \
         a = Withdrawal(7), b = Withdrawal(-3), s = 5: 1 != 3"
    );
}
