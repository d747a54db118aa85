//! A table of file handles in which closing cannot be undone.
//!
//! A program may read and copy the whole table. But its only updates are "open" and "close", so it
//! cannot put an old table back, and a closed handle stays closed.

use std::io::{self, Write};

use update_monad::{Action, Monoid, Update, laws};

/// An index into the table. Handles are never reused.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Handle(usize);

/// The path of each handle that is still open.
#[derive(Clone, Debug, Default, PartialEq)]
struct Table(Vec<Option<String>>);

#[derive(Clone, Debug, PartialEq)]
enum Change {
    Open(String),
    Close(Handle),
}

/// The language of updates: any sequence of changes.
#[derive(Clone, Debug, PartialEq)]
struct Changes(Vec<Change>);

impl Monoid for Changes {
    fn empty() -> Self {
        Self(Vec::new())
    }

    fn combine(self, next: Self) -> Self {
        Self(self.0.combine(next.0))
    }
}

impl Action<Table> for Changes {
    fn act(&self, mut table: Table) -> Table {
        for change in &self.0 {
            match change {
                Change::Open(path) => table.0.push(Some(path.clone())),
                Change::Close(handle) => {
                    if let Some(entry) = table.0.get_mut(handle.0) {
                        *entry = None;
                    }
                }
            }
        }
        table
    }
}

type Files<A> = Update<Table, Changes, A>;

fn open(path: &str) -> Files<Handle> {
    let change = Change::Open(path.into());
    Update::new(|table: &Table| (Changes(vec![change]), Handle(table.0.len())))
}

fn close(handle: Handle) -> Files<()> {
    Update::emit(Changes(vec![Change::Close(handle)]))
}

fn is_open(handle: Handle) -> Files<bool> {
    Update::gets(move |table: &Table| matches!(table.0.get(handle.0), Some(Some(_))))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The nearest thing to undoing a close is to open the path again, which gives a new handle.
    let program = open("notes.txt").bind(|old| {
        close(old).then(open("notes.txt")).bind(move |new| is_open(old).zip(is_open(new)))
    });
    let outcome = program.run(Table::default());
    assert_eq!(outcome.value, (false, true));

    let mut out = io::stdout();
    writeln!(out, "changes: {:?}", outcome.update.0)?;
    writeln!(out, "table:   {:?}", outcome.state.0)?;

    // A language of your own is only as good as its laws, so check them.
    let samples = [Changes(vec![Change::Close(Handle(1))]), outcome.update];
    laws::check_monoid(&samples)?;
    laws::check_action(&samples, &[Table::default(), outcome.state])?;
    Ok(())
}
