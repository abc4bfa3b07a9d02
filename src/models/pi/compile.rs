//! Syntax to templates.

use super::program::{Code, CodeId, Definition, Head, Program, Ref, Template, TemplateId};
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Numbered;
use crate::base::text::grouped;
use crate::models::syntax::ast::{Action, Ident, Module, Scope, Term, TermId};
use crate::models::syntax::resolve::Calls;

/// How many slots all templates together may have. A long chain of inputs that are all used at its end needs the
/// square of its length.
const MAX_SLOTS: usize = 20_000_000;

/// Compiles the reachable definitions of a resolved module. The others get empty bodies.
pub fn compile(module: &Module, calls: &Calls, reachable: &[bool]) -> Result<Program, Diagnostic> {
    let declare =
        |(definition, &recursive): (&crate::models::syntax::ast::Definition, &bool)| Definition {
            name: definition.name.symbol,
            span: definition.name.span,
            params: definition.params.iter().map(|param| param.symbol).collect(),
            recursive,
            body: Program::NIL,
        };
    let program = Program {
        symbols: module.symbols.clone(),
        globals: vec![false; module.symbols.len()],
        definitions: module.definitions.iter().zip(&calls.recursive).map(declare).collect(),
        code: vec![Code::Par(Box::default())],
        ..Program::default()
    };
    let mut compiler = Compiler {
        module,
        calls,
        program,
        scope: Scope::default(),
        frames: Vec::new(),
        used_params: vec![Vec::new(); reachable.len()],
        current: 0,
        arities: Numbered::default(),
        slots: 0,
    };
    for &index in calls.callees_first.iter().filter(|&&index| reachable[index]) {
        compiler.definition(index)?;
    }
    Ok(Program { arity_classes: compiler.arities.len().max(1) as u32, ..compiler.program })
}

/// A bound name: the frame that binds it, and how that frame refers to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variable {
    frame: u32,
    index: u32,
    is_param: bool,
}

/// A template that is being compiled.
#[derive(Default)]
struct Frame {
    slots: Numbered<Variable>,
    locals: u32,
}

struct Compiler<'a> {
    module: &'a Module,
    calls: &'a Calls,
    program: Program,
    scope: Scope<Variable>,
    frames: Vec<Frame>,
    used_params: Vec<Vec<bool>>,
    current: usize,
    arities: Numbered<usize>,
    slots: usize,
}

impl Compiler<'_> {
    fn definition(&mut self, index: usize) -> Result<(), Diagnostic> {
        let definition = &self.module.definitions[index];
        self.current = index;
        self.used_params[index] = vec![false; definition.params.len()];
        self.frames = vec![Frame::default()];
        for (param, index) in definition.params.iter().zip(0..) {
            self.scope.bind(param.symbol, Variable { frame: 0, index, is_param: true });
        }
        self.program.definitions[index].body = self.term(definition.body, false)?;
        self.scope.unbind(&definition.params);
        Ok(())
    }

    fn name(&mut self, ident: Ident) -> Ref {
        let Some(variable) = self.scope.get(ident.symbol) else {
            self.program.globals[ident.symbol.0 as usize] = true;
            return Ref::Global(ident.symbol);
        };
        self.variable(variable)
    }

    fn variable(&mut self, variable: Variable) -> Ref {
        let top = self.frames.len() - 1;
        if variable.frame as usize != top {
            Ref::Slot(self.frames[top].slots.insert_full(variable).0 as u32)
        } else if variable.is_param {
            self.used_params[self.current][variable.index as usize] = true;
            Ref::Slot(variable.index)
        } else {
            Ref::Local(variable.index)
        }
    }

    /// Compiles `body` with `binders` as further locals of the current frame.
    fn under(
        &mut self,
        binders: &[Ident],
        body: TermId,
        summand: bool,
    ) -> Result<CodeId, Diagnostic> {
        let top = self.frames.len() - 1;
        for binder in binders {
            self.scope.bind(
                binder.symbol,
                Variable { frame: top as u32, index: self.frames[top].locals, is_param: false },
            );
            self.frames[top].locals += 1;
        }
        let code = deep(|| self.term(body, summand));
        self.frames[top].locals -= binders.len() as u32;
        self.scope.unbind(binders);
        code
    }

    fn term(&mut self, id: TermId, summand: bool) -> Result<CodeId, Diagnostic> {
        let term = &self.module[id];
        let mut parts = |summand| {
            term.children()
                .iter()
                .map(|&part| self.under(&[], part, summand))
                .collect::<Result<_, _>>()
        };
        let code = match term {
            Term::Nil => return Ok(Program::NIL),
            Term::Par(_) | Term::Bang(_) if summand => self.template(id, Head::Block)?,
            Term::Par(_) => Code::Par(parts(false)?),
            Term::Sum(_) => Code::Sum(parts(true)?),
            Term::Bang(body) => Code::Bang(self.under(&[], *body, false)?),
            Term::New(binders, body) => Code::New(
                binders.iter().map(|binder| binder.symbol).collect(),
                self.under(binders, *body, summand)?,
            ),
            Term::Prefix(Action::Send { .. }, _) => self.template(id, Head::Send)?,
            Term::Prefix(Action::Receive { .. }, _) => self.template(id, Head::Receive)?,
            Term::Prefix(Action::Tau, _) => self.template(id, Head::Tau)?,
            Term::Prefix(Action::SendNew { .. }, _) => {
                return Err(Diagnostic::new(
                    self.module.span(id),
                    "the π-calculus has no bound output `x<new y>`",
                )
                .help("write `new y. x<y>`, or use `--calculus epsilon-i`"));
            }
            Term::Match { equal, .. } => self.template(id, Head::Match { equal: *equal })?,
            Term::Call(name, _) => {
                self.template(id, Head::Call { definition: self.calls.callee(*name) as u32 })?
            }
        };
        self.program.code.push(code);
        Ok(CodeId(self.program.code.len() as u32 - 1))
    }

    fn is_ignored(&self, head: Head, position: usize) -> bool {
        let Head::Call { definition } = head else { return false };
        !self.calls.recursive[definition as usize]
            && !self.used_params[definition as usize][position]
    }

    fn template(&mut self, id: TermId, head: Head) -> Result<Code, Diagnostic> {
        let (term, span) = (&self.module[id], self.module.span(id));
        self.frames.push(Frame::default());
        let mention = |(position, &ident): (usize, &Ident)| {
            let is_bound = self.scope.get(ident.symbol).is_some();
            if is_bound && self.is_ignored(head, position) {
                Ref::Ignored
            } else {
                self.name(ident)
            }
        };
        let names = term.uses().enumerate().map(mention).collect();
        let body = match (head, term.children()) {
            (Head::Block, _) => self.under(&[], id, false)?,
            (_, [next]) => self.under(term.binders(), *next, false)?,
            _ => Program::NIL,
        };
        let slots = self.frames.pop().unwrap_or_default().slots;
        self.slots += slots.len();
        if self.slots > MAX_SLOTS {
            let message = format!(
                "too many bound names are carried under prefixes: the limit is {}",
                grouped(MAX_SLOTS)
            );
            return Err(Diagnostic::new(span, message));
        }
        let binders = term.binders().iter().map(|binder| binder.symbol).collect();
        let mut template =
            Template { head, names, binders, body, origin: span.start, arity_class: 0 };
        if matches!(head, Head::Send | Head::Receive) {
            template.arity_class = self.arities.insert_full(template.arity()).0 as u32;
        }
        self.program.templates.push(template);
        let args = slots.into_iter().map(|variable| self.variable(variable)).collect();
        Ok(Code::Use(TemplateId(self.program.templates.len() as u32 - 1), args))
    }
}
