//! Random programs.

use fastrand::Rng;

/// Some start with a keyword.
const NAMES: &str = "i n x y acc count index total left right buffer_size next_node letter iffy \
                     fname elsewhere returned true_count width2 _tmp";
const OPERATORS: &str = "+ + + - - * * / % < < <= > >= == != && ||";

/// Functions, to at least `bytes` bytes.
pub(super) fn generate(rng: Rng, bytes: usize) -> String {
    let mut writer = Writer { rng, text: String::new() };
    while writer.text.len() < bytes {
        writer.function();
    }
    writer.text
}

struct Writer {
    rng: Rng,
    text: String,
}

impl Writer {
    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn one_of(&mut self, words: &str) -> &mut Self {
        let words: Vec<_> = words.split(' ').collect();
        let word = words[self.rng.usize(..words.len())];
        self.put(word)
    }

    fn name(&mut self) -> &mut Self {
        self.one_of(NAMES)
    }

    fn list(&mut self, item: impl Fn(&mut Self) -> &mut Self) -> &mut Self {
        self.put("(");
        for index in 0..self.rng.usize(..4) {
            item(self.put(if index == 0 { "" } else { ", " }));
        }
        self.put(")")
    }

    fn function(&mut self) {
        if self.rng.bool() {
            self.put("/* Takes 2 * n steps,\n * and leaves ").name().put(" as it was. */\n");
        }
        self.put("fn ").name().list(Self::name).put(" ").block(0).put("\n\n");
    }

    fn block(&mut self, depth: usize) -> &mut Self {
        let indent = "    ".repeat(depth);
        self.put("{\n");
        for _ in 0..self.rng.usize(1..7) {
            self.put(&indent).put("    ").statement(depth + 1).put("\n");
        }
        self.put(&indent).put("}")
    }

    fn statement(&mut self, depth: usize) -> &mut Self {
        match self.rng.u8(..if depth < 4 { 20 } else { 15 }) {
            0..5 => self.put("let ").name().put(" = ").expr(0).put(";"),
            5..9 => self.name().put(" = ").expr(0).put(";"),
            9..11 => self.call(0).put(";"),
            11 => self.expr(0).put(";"),
            12 => self.put("return ").expr(0).put(";"),
            13..15 => self.put("// Keeps ").name().put(" within its bounds."),
            15..17 => self.put("if ").expr(0).put(" ").block(depth),
            17 => self.put("if ").expr(0).put(" ").block(depth).put(" else ").block(depth),
            18 => self.put("while ").expr(0).put(" ").block(depth),
            _ => self.block(depth),
        }
    }

    fn expr(&mut self, depth: usize) -> &mut Self {
        self.operand(depth);
        while self.rng.u8(..100) < 45 {
            self.put(" ").one_of(OPERATORS).put(" ").operand(depth);
        }
        self
    }

    fn operand(&mut self, depth: usize) -> &mut Self {
        match self.rng.u8(..if depth < 3 { 20 } else { 16 }) {
            0..9 => self.name(),
            9..13 => self.one_of("0 1 2 10 64 255 1000 86400"),
            13 => self.put("\"no ").name().put(" is left\""),
            14 => self.one_of("true false"),
            15 => self.one_of("- !").operand(depth),
            16..18 => self.call(depth),
            _ => self.put("(").expr(depth + 1).put(")"),
        }
    }

    fn call(&mut self, depth: usize) -> &mut Self {
        self.name().list(|writer| writer.expr(depth + 1))
    }
}
