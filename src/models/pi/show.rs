//! Items as text that reads back, with the source's spellings.

use super::item::{Branch, Item};
use super::program::{Code, CodeId, Head, Program, Ref, TemplateId};
use crate::base::deep;
use crate::base::name::{Name, Namer, Symbol, connected, unused_spelling};
use crate::models::syntax::print::Context;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

type Spelling<'a> = Cow<'a, str>;

pub struct Printer<'a> {
    program: &'a Program,
    namer: &'a Namer<'a>,
    /// The spellings of the locals of the generators being printed.
    locals: FxHashMap<Name, Spelling<'a>>,
    limit: usize,
    out: String,
}

/// The spellings of one template's slots and locals.
struct Frame<'a> {
    names: Vec<Spelling<'a>>,
    slots: usize,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, namer: &'a Namer<'a>, limit: usize) -> Self {
        Printer { program, namer, locals: FxHashMap::default(), limit, out: String::new() }
    }

    pub fn one(mut self, item: &Item) -> String {
        self.item(item, Context::Top);
        self.out
    }

    /// Items in parallel, each connected component under a restriction of its own names.
    pub fn solution(mut self, items: &[&Item], is_restricted: impl Fn(Name) -> bool) -> String {
        let restricted = |item: &&Item, link: &mut dyn FnMut(Name)| {
            item.each_name(&mut |name| {
                if is_restricted(name) {
                    link(name)
                }
            })
        };
        let components = connected(items.to_vec(), restricted);
        self.infix(&components, Context::Par, Context::Top, |this, (names, items), context| {
            let names: Vec<_> = names.iter().map(|&name| this.spell(name)).collect();
            this.restricted(&names, items, context);
        });
        self.out
    }

    fn restricted(&mut self, names: &[Spelling], items: &[&Item], mut context: Context) {
        if !names.is_empty() {
            self.list("new ", names, ". ");
            context = Context::Prefix;
        }
        self.infix(items, Context::Par, context, |this, item, context| this.item(item, context));
    }

    fn spell(&self, name: Name) -> Spelling<'a> {
        self.locals.get(&name).cloned().unwrap_or_else(|| self.namer.spell(name).into())
    }

    fn list(&mut self, open: &str, names: &[Spelling], close: &str) {
        self.out += open;
        for (i, name) in names.iter().enumerate() {
            self.out += if i > 0 { ", " } else { "" };
            self.out += name;
        }
        self.out += close;
    }

    fn infix<T>(
        &mut self,
        parts: &[T],
        operator: Context,
        context: Context,
        mut part: impl FnMut(&mut Self, &T, Context),
    ) {
        match parts {
            [] => self.out.push('0'),
            [only] => part(self, only, context),
            _ => {
                self.out += if operator <= context { "(" } else { "" };
                for (i, each) in parts.iter().enumerate() {
                    if self.out.len() > self.limit {
                        return;
                    }
                    self.out += if i == 0 {
                        ""
                    } else if operator == Context::Par {
                        " | "
                    } else {
                        " + "
                    };
                    part(self, each, operator);
                }
                self.out += if operator <= context { ")" } else { "" };
            }
        }
    }

    /// Spellings for binders that capture none of `visible`. A global that `shields` is kept clear of too.
    fn bind(
        &self,
        binders: impl Iterator<Item = Symbol>,
        visible: &[Spelling],
        shields: bool,
    ) -> Vec<Spelling<'a>> {
        let symbols = &self.program.symbols;
        let mut taken: FxHashSet<Cow<str>> =
            visible.iter().map(|name| Cow::Borrowed(&**name)).collect();
        let spell = |binder: Symbol| {
            let clashes = taken.contains(&symbols[binder])
                || shields && self.program.globals[binder.0 as usize];
            let is_taken = |text: &str| taken.contains(text) || symbols.find(text).is_some();
            let spelling: Spelling = if clashes {
                unused_spelling(&symbols[binder], is_taken).into()
            } else {
                symbols[binder].into()
            };
            taken.insert(spelling.clone());
            spelling
        };
        binders.map(spell).collect()
    }

    fn item(&mut self, item: &Item, context: Context) {
        match item {
            Item::Molecule(molecule) => {
                let branches: Vec<Branch> = molecule.branches().collect();
                self.infix(&branches, Context::Sum, context, |this, branch, context| {
                    this.template(
                        branch.template,
                        branch.args.iter().map(|&name| this.spell(name)).collect(),
                        context,
                    );
                });
            }
            Item::Generator(generator) => {
                let free: Vec<_> = generator.free.iter().map(|&name| self.spell(name)).collect();
                let names =
                    self.bind(generator.locals.iter().map(|local| local.symbol()), &free, true);
                self.locals.extend(generator.locals.iter().copied().zip(names.iter().cloned()));
                self.out.push('!');
                self.restricted(
                    &names,
                    &generator.items.iter().collect::<Vec<_>>(),
                    Context::Prefix,
                );
            }
        }
    }

    fn names(&self, names: &[Ref], frame: &Frame<'a>) -> Vec<Spelling<'a>> {
        let spell = |name: &Ref| match *name {
            Ref::Global(symbol) => self.program.symbols[symbol].into(),
            Ref::Slot(index) => frame.names[index as usize].clone(),
            Ref::Local(index) => frame.names[frame.slots + index as usize].clone(),
            Ref::Ignored => "_".into(),
        };
        names.iter().map(spell).collect()
    }

    fn template(&mut self, id: TemplateId, args: Vec<Spelling<'a>>, context: Context) {
        let template = &self.program[id];
        let mut frame = Frame { slots: args.len(), names: args };
        let names = self.names(&template.names, &frame);
        match template.head {
            Head::Block => return self.code(template.body, &mut frame, context),
            Head::Call { definition } => {
                self.out +=
                    &self.program.symbols[self.program.definitions[definition as usize].name];
                return if names.is_empty() {
                } else {
                    self.list("(", &names, ")")
                };
            }
            Head::Match { equal } => {
                self.out +=
                    &format!("[{}{}{}]", names[0], if equal { "=" } else { "!=" }, names[1]);
                return self.code(template.body, &mut frame, Context::Prefix);
            }
            Head::Tau => self.out += "tau",
            Head::Send => {
                self.out += &names[0];
                self.list("<", &names[1..], ">");
            }
            Head::Receive => {
                let visible = self.visible(template.body, &frame);
                let binders = self.bind(template.binders.iter().copied(), &visible, false);
                self.out += &names[0];
                self.list("(", &binders, ")");
                frame.names.extend(binders);
            }
        }
        if template.body.0 != Program::NIL.0 {
            self.out.push('.');
            self.code(template.body, &mut frame, Context::Prefix);
        }
    }

    /// The spellings that a binder over `body` must not take. Globals written in `body` are safe, as they were in the
    /// source.
    fn visible(&self, body: CodeId, frame: &Frame<'a>) -> Vec<Spelling<'a>> {
        if body.0 == Program::NIL.0 { Vec::new() } else { frame.names.clone() }
    }

    fn code(&mut self, id: CodeId, frame: &mut Frame<'a>, context: Context) {
        if self.out.len() > self.limit {
            return;
        }
        let program = self.program;
        deep(|| match &program[id] {
            Code::Par(parts) => self.infix(parts, Context::Par, context, |this, &part, inner| {
                this.code(part, frame, inner)
            }),
            Code::Sum(parts) => self.infix(parts, Context::Sum, context, |this, &part, inner| {
                this.code(part, frame, inner)
            }),
            Code::Use(template, args) => self.template(*template, self.names(args, frame), context),
            Code::Bang(body) => {
                self.out.push('!');
                self.code(*body, frame, Context::Prefix);
            }
            Code::New(spellings, body) => {
                let binders = self.bind(spellings.iter().copied(), &frame.names, false);
                self.list("new ", &binders, ". ");
                frame.names.extend(binders);
                self.code(*body, frame, Context::Prefix);
                frame.names.truncate(frame.names.len() - spellings.len());
            }
        });
    }
}
