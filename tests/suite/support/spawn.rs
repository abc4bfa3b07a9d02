//! Seeded random files of the spawn calculus. Many are not well-formed, and a test must pass those
//! over.

use super::random::Random;

#[derive(Clone, Copy, PartialEq)]
pub enum Fragment {
    /// Actions carry no names, and definitions have no parameters.
    Basic,
    NamePassing,
}

pub struct SpawnModel {
    pub fragment: Fragment,
    definitions: String,
    pub main: String,
}

impl SpawnModel {
    pub fn random(random: &mut Random) -> SpawnModel {
        let fragment = if random.one_in(3) { Fragment::Basic } else { Fragment::NamePassing };
        let mut writer = SpawnWriter { random, fragment, made_up: 0, callable: 0 };
        let definitions = writer.definitions();
        let main = writer.main();
        SpawnModel { fragment, definitions, main }
    }

    pub fn text(&self) -> String {
        self.beside(&self.main)
    }

    /// A file that runs `term` with this model's definitions.
    pub fn beside(&self, term: &str) -> String {
        format!("{}main {term}", self.definitions)
    }
}

/// Where a term stands.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// In the main thread and under no restriction, where an input may bind a global variable.
    Top,
    Nested,
}

/// Writes terms. `names` is always the names that may be used, and gains the global variables that
/// a term binds.
struct SpawnWriter<'a> {
    random: &'a mut Random,
    fragment: Fragment,
    /// How many names have been made up.
    made_up: usize,
    /// How many definitions may be called.
    callable: usize,
}

fn globals() -> Vec<String> {
    vec!["a".into(), "b".into(), "c".into()]
}

impl SpawnWriter<'_> {
    fn definitions(&mut self) -> String {
        let mut text = String::new();
        for number in 0..self.random.below(3) {
            let (parameters, mut names) = match self.fragment {
                Fragment::Basic => ("", globals()),
                Fragment::NamePassing => ("(p, q)", vec!["p".into(), "q".into()]),
            };
            let body = self.term(2, &mut names, Position::Nested);
            text += &format!("def N{number}{parameters} = {body}\n");
            self.callable += 1;
        }
        text
    }

    fn main(&mut self) -> String {
        let first = self.spawn(3, &globals());
        let second = self.spawn(2, &globals());
        let rest = self.term(3, &mut globals(), Position::Top);
        format!("{first}; {second}; {rest}")
    }

    fn fresh(&mut self) -> String {
        self.made_up += 1;
        format!("x{}", self.made_up)
    }

    fn spawn(&mut self, depth: u32, names: &[String]) -> String {
        format!("spawn({})", self.term(depth, &mut names.to_vec(), Position::Nested))
    }

    fn term(&mut self, depth: u32, names: &mut Vec<String>, position: Position) -> String {
        if depth == 0 {
            return self.action(names, position);
        }
        match self.random.below(10) {
            0 => self.spawn(depth - 1, names),
            1 | 2 => self.choice(depth - 1, names, position),
            3 | 4 if self.fragment == Fragment::NamePassing => self.local_name(depth - 1, names),
            3 | 4 => {
                let name = self.random.pick(names);
                format!("({name} : {})", self.term(depth, names, Position::Nested))
            }
            _ => self.sequence(depth - 1, names, position),
        }
    }

    fn sequence(&mut self, depth: u32, names: &mut Vec<String>, position: Position) -> String {
        let first = self.term(depth, names, position);
        let second = self.term(depth, names, position);
        format!("{first}; {second}")
    }

    /// The second summand may use as free what the first one binds.
    fn choice(&mut self, depth: u32, names: &mut Vec<String>, position: Position) -> String {
        let guard = self.action(names, position);
        let first = self.term(depth, names, position);
        let second = self.term(depth, names, position);
        format!("({guard}; {first} + tau; {second})")
    }

    /// The restriction of a fresh name, which may start by receiving a value for it.
    fn local_name(&mut self, depth: u32, names: &[String]) -> String {
        let name = self.fresh();
        let channel = self.random.pick(names);
        let start = self.random.pick(&[format!("{channel}?{name}"), "1".into()]);

        // The new name is listed three times, so that it is picked more often.
        let mut inner = [names.to_vec(), vec![name.clone(); 3]].concat();
        let body = self.sequence(depth, &mut inner, Position::Nested);
        format!("({name} : {start}; {body})")
    }

    fn action(&mut self, names: &mut Vec<String>, position: Position) -> String {
        use Fragment::{Basic, NamePassing};

        let first = self.random.pick(names);
        let second = self.random.pick(names);
        let callee = self.random.below(self.callable.max(1));
        match (self.random.below(12), self.fragment) {
            (0, _) => self.random.pick(&["tau", "tau", "(0 + 0)"]).into(),
            (1, _) => format!("{first}?"),
            (2..=6, Basic) if self.callable > 0 => format!("N{callee}"),
            (7..=9, Basic) => format!("{first}?"),
            (2 | 3, NamePassing) if self.callable > 0 => format!("N{callee}({first}, {second})"),
            (4, NamePassing) => format!("[{first}={second}]"),
            (5 | 6, NamePassing) => format!("{{{first} <- {second}}}; tau"),
            (7, NamePassing) if first != second => {
                format!("{{{first} <- {second}, {second} <- {first}}}; tau")
            }
            (8, NamePassing) if position == Position::Top => {
                let variable = self.fresh();
                names.push(variable.clone());
                format!("{first}?{variable}")
            }
            (9 | 10, NamePassing) => format!("{first}!{second}"),
            _ => format!("{first}!"),
        }
    }
}
