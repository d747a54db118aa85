//! The prompt, through a pseudo-terminal.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::Child;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{self, Command, Pty};

/// Only so that a test that fails does not hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// The command on a terminal, with its results redirected to a file.
struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    chunks: mpsc::Receiver<Vec<u8>>,
    /// What has been shown since the last text that was waited for.
    screen: String,
    /// With what comes before it, since a report has an arrow that ends alike.
    prompt: &'static str,
    home: PathBuf,
}

impl Terminal {
    fn open(test: &str, kind: &str, history: Option<&str>) -> Self {
        let home = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}-{kind}"));
        let _ = fs::remove_dir_all(&home);
        fs::create_dir_all(&home).unwrap();
        history.inspect(|text| fs::write(home.join(".calc_history"), text).unwrap());
        let (pty, other_end) = blocking::open().unwrap();
        pty.resize(Size::new(24, 80)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_calc")).env("TERM", kind).env("HOME", &home);
        let results = File::create(home.join("results")).unwrap();
        let child = command.stdout(results).spawn(other_end).unwrap();
        let (pty, (sender, chunks)) = (Arc::new(pty), mpsc::channel());
        let (shown, mut chunk) = (Arc::clone(&pty), [0; 4096]);
        thread::spawn(move || {
            while let Ok(count @ 1..) = (&*shown).read(&mut chunk) {
                let _ = sender.send(chunk[..count].to_vec());
            }
        });
        let prompt = if kind == "dumb" { "\n> " } else { "\x1b[K> " };
        let mut terminal = Terminal { pty, child, chunks, screen: String::new(), prompt, home };
        terminal.wait_for("> ");
        terminal
    }

    fn send(&self, keys: impl AsRef<[u8]>) {
        (&*self.pty).write_all(keys.as_ref()).unwrap();
    }

    #[track_caller]
    fn wait_for(&mut self, text: &str) {
        while !self.screen.contains(text) {
            let Ok(chunk) = self.chunks.recv_timeout(PATIENCE) else {
                panic!("no {text:?} in {:?}", self.screen);
            };
            self.screen += &String::from_utf8_lossy(&chunk);
        }
        self.screen = self.screen.split_once(text).unwrap().1.into();
    }

    /// Sends `keys`, and waits until all their lines have run.
    #[track_caller]
    fn run(&mut self, keys: &str) {
        self.send(format!("{keys}end\r"));
        self.wait_for("`end` has no value");
        self.wait_for(self.prompt);
    }

    /// Leaves with Ctrl-D, and gives the results.
    fn close(&mut self) -> String {
        self.send("\x04");
        let end =
            std::iter::repeat_with(|| self.chunks.recv_timeout(PATIENCE)).find_map(Result::err);
        assert_eq!(end, Some(mpsc::RecvTimeoutError::Disconnected), "it has not left");
        assert!(self.child.wait().unwrap().code().is_some());
        fs::read_to_string(self.home.join("results")).unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

const KINDS: [&str; 2] = ["xterm", "dumb"];

#[test]
fn no_line_that_is_pasted_or_typed_ahead_is_lost_and_no_prompt_is_among_the_results() {
    for kind in KINDS {
        let mut terminal = Terminal::open("paste", kind, None);
        terminal.run("x = 1\r");
        terminal.run("y = 2\rx = 100\rx + y\r");
        terminal.send("z = 30000! % 7\r");
        terminal.run(&("z = z + 1\r".repeat(300) + "z\r1\t2\r"));
        assert_eq!(terminal.close(), "102\n300\n", "{kind}");
    }
}

#[test]
fn a_bracketed_paste_runs_line_by_line() {
    let mut terminal = Terminal::open("bracketed", "xterm", None);
    terminal.run("\x1b[200~x = 2\rx/3\x1b[201~\r");
    assert_eq!(terminal.close(), "2/3 ≈ 0.666666666667\n");
}

#[test]
fn ctrl_c_stops_a_calculation_and_keeps_the_variables() {
    for kind in KINDS {
        let mut terminal = Terminal::open("interrupt", kind, None);
        terminal.run("x = 7\r");
        let slow = "powmod(3,7^9999,7^999+2)+".repeat(30);
        // Two lines that are read as one, so that the first shows when the second is under way.
        let both = match kind {
            "dumb" => format!("begin\x16\rx = {slow}1"),
            _ => format!("\x1b[200~begin\rx = {slow}1\x1b[201~"),
        };
        terminal.send(both + "\rx = 8\r");
        terminal.wait_for("`begin` has no value");
        terminal.send("\x03");
        terminal.wait_for("interrupted");
        terminal.wait_for(terminal.prompt);
        terminal.run("x\r");
        assert_eq!(terminal.close(), "7\n", "{kind}");
    }
}

#[test]
fn a_byte_that_is_not_utf8_is_an_error_like_any_other() {
    for kind in KINDS {
        let mut terminal = Terminal::open("byte", kind, None);
        terminal.run("x = 7\r");
        terminal.send(b"x = 1\xe92\r");
        terminal.wait_for("not valid UTF-8");
        terminal.wait_for(terminal.prompt);
        terminal.run("x\r");
        assert_eq!(terminal.close(), "7\n", "{kind}");
    }
}

#[test]
fn the_history_is_recalled_and_added_to() {
    const BACK: &str = "\x10";
    let saved = "#V2\n1 # a\\\\nb\nx = 5\\nx * 2\n";
    let mut terminal = Terminal::open("history", "xterm", Some(saved));
    terminal.run(&format!("{BACK}\r{BACK}{BACK}\r"));
    assert_eq!(terminal.close(), "10\n1\n");
    let file = fs::read_to_string(terminal.home.join(".calc_history")).unwrap();
    assert_eq!(file, format!("{saved}1 # a\\\\nb\nend\n"));

    let long: String = (0..1500).map(|n| format!("{n}\r\n")).collect();
    let mut terminal = Terminal::open("long-history", "xterm", Some(&long));
    terminal.run("\x1b<\r");
    assert_eq!(terminal.close(), "500\n");
}
