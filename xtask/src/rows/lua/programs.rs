//! Random files of Lua that `luac` accepts, with roughly the mix of real ones.

use fastrand::Rng;

/// Some start with a keyword.
const NAMES: &str = "i k v self name value result options path err table string index format \
                     order ending done iffy local_path next_node _M notify returned";
const OPERATORS: &str = "+ + - - * / // % ^ .. .. .. == == ~= < <= > >= and and or or & | ~ << >>";
const CONSTANTS: &str = r#"nil true false 0 1 1 2 42 0.5 1e-3 0xFF "name" "%s:%d\n" 'a\'b' "" "#;
const WORDS: &str = "the a list of values is returned if not found when given see -- [x] it's";

/// A module of about 5 kB.
pub(super) fn generate(rng: &mut Rng) -> String {
    let mut writer = Writer { rng, text: String::new(), depth: 0 };
    while writer.text.len() < 4000 {
        writer.write("--- W\n-- W\n");
        writer.one_of(&["function N.N(N, N)Bend", "function N:N()Bend", "local function N(N)Bend"]);
        writer.write("\n\n");
    }
    writer.write("return N\n");
    writer.text
}

struct Writer<'r> {
    rng: &'r mut Rng,
    text: String,
    depth: usize,
}

impl Writer<'_> {
    /// Writes `template`, in which a capital stands for something random.
    fn write(&mut self, template: &str) {
        for letter in template.chars() {
            match letter {
                'N' => self.word(NAMES),
                'O' => self.word(OPERATORS),
                'K' => self.word(CONSTANTS),
                'W' => (0..self.rng.usize(3..12)).for_each(|_| self.word_and_space()),
                'V' => {
                    self.one_of(&["N", "N", "N", "N", "N.N", "N.N", "N.N.N", "N[N]", "N[#N O K]"])
                }
                'C' => self.one_of(&["V(E)", "V(E, E)", "V()", "V:N(E)", "N(E):N()", "N \"N\""]),
                'E' => self.nested(Self::expression),
                'B' => self.nested(Self::block),
                '\n' => self.new_line(self.depth),
                _ => self.text.push(letter),
            }
        }
    }

    fn nested(&mut self, write: fn(&mut Self)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }

    fn expression(&mut self) {
        match self.rng.usize(..10 + 3 * self.depth) {
            0..3 => self.write("C"),
            3..6 => self.write("E O E"),
            6 => self.one_of(&["not V", "#V", "-V", "(E O E)", "[[W]]", "[==[W]] W]==]"]),
            7 => self.one_of(&["{}", "{ E, E }", "{ N = E, N = E; [K] = E, }", "function(N)Bend"]),
            _ => self.one_of(&["V", "V", "K"]),
        }
    }

    fn block(&mut self) {
        for _ in 0..self.rng.usize(1..(8 / self.depth).max(2)) {
            self.write("\n");
            self.statement();
        }
        if self.rng.usize(..3) == 0 {
            self.one_of(&["\nreturn E", "\nreturn E", "\nreturn nil, E;", "\nreturn"]);
        }
        self.new_line(self.depth - 1);
    }

    fn statement(&mut self) {
        match self.rng.usize(..8 + 2 * self.depth) {
            0..2 => self.one_of(&["if E thenBend", "if E thenBelseif E thenBelseBend"]),
            2 => self.one_of(&[
                "for N, N in pairs(V) doBend",
                "for N = 1, E doBend",
                "while E do if E then break end end",
                "repeatBuntil E",
                "do goto continue; C ::continue:: end",
                "do local limit <const> = E end",
            ]),
            3 => self.one_of(&["-- W", "-- W", "-- W", "--[[ W\nW]]"]),
            _ => self.one_of(&["local N = E", "local N, N = C", "V = E", "V, V = E, E", "C", "C;"]),
        }
    }

    fn one_of(&mut self, templates: &[&str]) {
        let index = self.rng.usize(..templates.len());
        self.write(templates[index]);
    }

    fn word(&mut self, words: &str) {
        let words: Vec<_> = words.split_whitespace().collect();
        self.text += words[self.rng.usize(..words.len())];
    }

    fn word_and_space(&mut self) {
        self.word(WORDS);
        self.text.push(' ');
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push('\n');
        self.text += &"   ".repeat(depth);
    }
}
