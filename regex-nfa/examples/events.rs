//! A pattern over events, not text: three or more failed logins, and then one that succeeds.

use regex_nfa::{Error, Nfa, Re};

#[derive(Debug)]
enum Event {
    Failed { password: &'static str },
    Succeeded,
    Heartbeat,
}

/// Each symbol is a test of one event.
type Test = fn(&Event) -> bool;

const ATTEMPT: usize = 1;

fn main() -> Result<(), Error> {
    use Event::{Failed, Heartbeat, Succeeded};

    let failed = Re::<Test>::Sym(|event| matches!(event, Failed { .. }));
    let succeeded = Re::<Test>::Sym(|event| matches!(event, Succeeded));
    let noise = Re::<Test>::Sym(|event| matches!(event, Heartbeat)).star();
    let guessed = Nfa::new(&failed.group(ATTEMPT).then(noise).repeat(3, None).then(succeeded))?;

    let log = [
        Failed { password: "hunter3" },
        Succeeded,
        Failed { password: "admin" },
        Heartbeat,
        Failed { password: "123456" },
        Failed { password: "qwerty" },
        Heartbeat,
        Succeeded,
    ];
    for found in guessed.find_iter(&log, |test, event| test(event)) {
        println!("a password was guessed in events {:?}, after", found.span());
        for attempt in found.repetitions(ATTEMPT) {
            if let Failed { password } = log[attempt.start] {
                println!("  {password}");
            }
        }
    }
    Ok(())
}
