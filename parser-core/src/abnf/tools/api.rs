//! The ways from a grammar to its tools.

use std::borrow::Borrow;

use super::{readings, sketch};
use crate::abnf::api::Abnf;
use crate::abnf::error::{Error, ErrorKind};
use crate::abnf::linked::{Linking, link};
use crate::abnf::rule::Loaded;
use crate::abnf::tree::Tree;
use crate::combinator::Marker;
use crate::input::{Content, TextInput, Unit};
use crate::parser::{HeapParser, Parser};
use crate::tools::{Sampled, Tools, first_values, page};

impl Abnf {
    /// The [tools](crate::tools) for a rule, on `str` or `[u8]`. Names and prose that stand for
    /// nothing are no error here: they are reported, and no input that needs them is made.
    ///
    /// ```
    /// use parser_core::abnf::Abnf;
    ///
    /// let abnf = Abnf::new("list = 1*item\nitem = 1*DIGIT\nspare = SP")?;
    /// let findings = abnf.tools::<str>("list")?.check();
    /// assert_eq!(findings.ambiguity().map(|found| found.input().as_str()), Some("00"));
    /// assert_eq!(findings.unused(), ["spare"]);
    /// # Ok::<(), parser_core::abnf::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such rule, or it is past a limit.
    pub fn tools<I: TextInput + Sampled + ?Sized + 'static>(
        &self,
        name: &str,
    ) -> Result<Tools<'static, I, Tree>, Error> {
        let (parser, unit) = (self.lenient::<I>(name, Linking::Lenient)?, I::Content::unit());
        let sketch = sketch::of(&self.0, Some(self.0.choose(name)?), unit);
        let (abnf, name) = (self.clone(), name.to_owned());
        let read = move |input: &I::Sample| {
            // Where the rules alone show no difference, their parts do.
            [Linking::Lenient, Linking::NamedParts].into_iter().find_map(|linking| {
                let parser = abnf.lenient::<I>(&name, linking).ok()?;
                let mut trees = first_values(parser.program(), input, 2).into_iter().flatten();
                let (first, bytes) = (trees.next()?, input.borrow().as_bytes());
                match trees.next() {
                    Some(second) => readings::of_two(&first, &second, bytes, unit),
                    None => Some((readings::of_cycle(&first, bytes, unit), None)),
                }
            })
        };
        Ok(Tools::with_sketch(Box::new(parser), sketch, Box::new(read)))
    }

    /// A page of HTML with a railroad diagram for each rule, and for those of other grammars that
    /// they use. [`Tools::draw`] draws one rule and what it needs.
    pub fn draw(&self) -> String {
        page(&sketch::of(&self.0, None, Unit::Text), false)
    }

    fn lenient<I: TextInput + ?Sized + 'static>(
        &self,
        name: &str,
        linking: Linking,
    ) -> Result<HeapParser<'static, I, Tree, crate::No>, Error> {
        let linked = link(self.0.choose(name)?, I::Content::unit(), linking)?;
        HeapParser::new(Loaded::<Marker<I>>::new(linked))
            .map_err(|error| Error::in_argument(ErrorKind::Limit, &error.to_string()))
    }
}
