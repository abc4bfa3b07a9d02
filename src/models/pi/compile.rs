//! Syntax to templates.
//!
//! This is closure conversion. Each prefix, match and call opens a frame. A name that is used in a
//! frame and bound in an outer one gets a slot, and when the frame closes, its slots become uses in
//! the frame around it. So a template has slots for exactly the bound names that occur in it.
//!
//! An argument that an abbreviation never uses would vanish if the call were unfolded, so it must
//! not count as an occurrence. Callees are compiled first, so that this is known at each call.

use super::compute::FAULT_MARK;
use super::program::{
    ArityClass, Code, CodeId, Computing, Definition, Head, LocalId, Program, Ref, SlotId, Template,
    TemplateId,
};
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::{IndexSlice, IndexVec, Interner, id_type};
use crate::base::name::{Name, Symbol};
use crate::base::source::{Offset, Span};
use crate::base::text::grouped;
use crate::models::syntax::ast::{Action, DefinitionId, Ident, Module, Scope, Term, TermId};
use crate::models::syntax::calls::Calls;
use index_vec::index_vec;
use rustc_hash::FxHashMap;

/// How many slots all templates together may have. A long chain of inputs that are all used at its
/// end needs the square of its length.
const MAX_SLOTS: usize = 20_000_000;

/// Compiles the reachable definitions of a resolved module. The others get empty bodies.
pub fn compile(
    module: &Module,
    calls: &Calls,
    reachable: &IndexSlice<DefinitionId, [bool]>,
) -> Result<Program, Diagnostic> {
    let mut compiler = Compiler {
        module,
        calls,
        program: declarations(module, calls),
        scope: Scope::default(),
        frames: IndexVec::new(),
        used_params: index_vec![IndexVec::new(); reachable.len()],
        arities: Interner::default(),
        slot_count: 0,
        current: DefinitionId::new(0),
        step_spans: FxHashMap::default(),
    };
    for &definition in &calls.callees_first {
        if reachable[definition] {
            compiler.definition(definition)?;
        }
    }
    if !compiler.step_spans.is_empty() {
        compiler.add_computing();
    }
    Ok(Program { arity_classes: compiler.arities.len().max(1), ..compiler.program })
}

/// A program that has all the definitions, with empty bodies.
fn declarations(module: &Module, calls: &Calls) -> Program {
    let mut definitions = IndexVec::new();
    for (id, definition) in module.definitions.iter_enumerated() {
        definitions.push(Definition {
            name: definition.name.symbol,
            span: definition.name.span,
            params: spellings(&definition.params),
            is_recursive: calls.recursive[id],
            body: CodeId::NIL,
        });
    }
    Program {
        symbols: module.symbols.clone(),
        is_global: index_vec![false; module.symbols.len()],
        definitions,
        templates: IndexVec::new(),
        code: index_vec![Code::Par(Box::default())],
        arity_classes: 1,
        computing: None,
        is_open: false,
    }
}

fn spellings(binders: &[Ident]) -> Box<[Symbol]> {
    binders.iter().map(|binder| binder.symbol).collect()
}

id_type! {
    /// The depth of a frame. The outermost one is that of the definition.
    struct FrameId;
}

/// A bound name, as the frame that binds it knows it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Param(DefinitionId, SlotId),
    Local(FrameId, LocalId),
}

/// A template that is being compiled.
#[derive(Default)]
struct Frame {
    slots: Interner<SlotId, Variable>,
    /// How many of its own names are in scope.
    local_count: usize,
}

/// What a term is to the operator above it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Process,
    Summand,
}

struct Compiler<'a> {
    module: &'a Module,
    calls: &'a Calls,
    program: Program,
    scope: Scope<Variable>,
    frames: IndexVec<FrameId, Frame>,
    used_params: IndexVec<DefinitionId, IndexVec<SlotId, bool>>,
    arities: Interner<ArityClass, usize>,
    slot_count: usize,
    /// The definition that is being compiled.
    current: DefinitionId,
    step_spans: FxHashMap<TemplateId, Span>,
}

impl Compiler<'_> {
    fn add_computing(&mut self) {
        let program = &mut self.program;
        let fault_channel = program.symbols.intern(FAULT_MARK);
        let truth = Name::global(program.symbols.intern("1"));
        program.is_global.resize(program.symbols.len(), false);
        program.symbols.start_making();

        let fault_template = program.templates.push(Template {
            head: Head::Send,
            names: [Ref::Global(fault_channel), Ref::Slot(SlotId::new(0))].into(),
            binders: Box::default(),
            body: CodeId::NIL,
            origin: Offset::default(),
            definition: self.current,
            arity_class: self.arities.intern(1),
        });
        let spans = std::mem::take(&mut self.step_spans);
        program.computing = Some(Computing { fault_channel, fault_template, truth, spans });
    }

    fn definition(&mut self, id: DefinitionId) -> Result<(), Diagnostic> {
        let definition = &self.module.definitions[id];
        self.current = id;
        self.frames = index_vec![Frame::default()];
        for param in &definition.params {
            let slot = self.used_params[id].push(false);
            self.scope.bind(param.symbol, Variable::Param(id, slot));
        }

        self.program.definitions[id].body = self.term(definition.body, Role::Process)?;
        self.scope.unbind(&definition.params);
        Ok(())
    }

    /// Notes a use of a variable in the innermost frame.
    fn refer_to(&mut self, variable: Variable) -> Ref {
        let innermost = self.frames.last_idx();
        match variable {
            Variable::Param(definition, slot) if self.frames.len() == 1 => {
                self.used_params[definition][slot] = true;
                Ref::Slot(slot)
            }
            Variable::Local(frame, local) if frame == innermost => Ref::Local(local),
            _ => Ref::Slot(self.frames[innermost].slots.intern(variable)),
        }
    }

    /// Compiles `body` with `binders` as further locals of the innermost frame.
    fn under(&mut self, binders: &[Ident], body: TermId, role: Role) -> Result<CodeId, Diagnostic> {
        let frame = self.frames.last_idx();
        for binder in binders {
            let local = LocalId::new(self.frames[frame].local_count);
            self.scope.bind(binder.symbol, Variable::Local(frame, local));
            self.frames[frame].local_count += 1;
        }

        let code = deep(|| self.term(body, role));
        self.frames[frame].local_count -= binders.len();
        self.scope.unbind(binders);
        code
    }

    fn parts(&mut self, parts: &[TermId], role: Role) -> Result<Box<[CodeId]>, Diagnostic> {
        parts.iter().map(|&part| self.under(&[], part, role)).collect()
    }

    fn term(&mut self, id: TermId, role: Role) -> Result<CodeId, Diagnostic> {
        let module = self.module;
        let code = match &module[id] {
            Term::Nil => return Ok(CodeId::NIL),
            Term::Par(_) | Term::Bang(_) if role == Role::Summand => {
                self.template(id, Head::Block)?
            }
            Term::Par(parts) => Code::Par(self.parts(parts, Role::Process)?),
            Term::Sum(parts) => Code::Sum(self.parts(parts, Role::Summand)?),
            Term::Bang(body) => Code::Bang(self.under(&[], *body, Role::Process)?),
            Term::New(binders, body) => {
                Code::New(spellings(binders), self.under(binders, *body, role)?)
            }
            Term::Prefix(Action::Send { .. }, _) => self.template(id, Head::Send)?,
            Term::Prefix(Action::Receive { .. }, _) => self.template(id, Head::Receive)?,
            Term::Prefix(Action::Tau, _) => self.template(id, Head::Tau)?,
            Term::Prefix(Action::SendNew { .. }, _) => {
                let message = "the π-calculus has no bound output `x<new y>`";
                let help = "write `new y. x<y>`, or use `--calculus epsilon-i`";
                return Err(Diagnostic::new(module.span(id), message).help(help));
            }
            Term::Match { test, .. } => self.template(id, Head::Match(*test))?,
            Term::Let(step, _) => {
                let code = self.template(id, Head::Compute(step.operation))?;
                self.step_spans.insert(self.program.templates.last_idx(), step.span);
                code
            }
            Term::Ranged(..) => unreachable!("ranges are written out before a module is compiled"),
            Term::Call(name, _) => self.template(id, Head::Call(self.calls.callee(*name)))?,
        };
        Ok(self.program.code.push(code))
    }

    /// Whether the head is the call of an abbreviation that never uses this argument.
    fn is_ignored(&self, head: Head, position: usize) -> bool {
        let Head::Call(callee) = head else { return false };
        !self.calls.recursive[callee] && !self.used_params[callee][SlotId::new(position)]
    }

    /// The names that the head of a term mentions.
    fn mentions(&mut self, term: &Term, head: Head) -> Box<[Ref]> {
        let mut names = Vec::new();
        for (position, ident) in term.uses().enumerate() {
            let name = match self.scope.get(ident.symbol) {
                Some(_) if self.is_ignored(head, position) => Ref::Ignored,
                Some(variable) => self.refer_to(variable),
                None => {
                    self.program.is_global[ident.symbol] = true;
                    Ref::Global(ident.symbol)
                }
            };
            names.push(name);
        }
        names.into()
    }

    /// Compiles a term to a template, and returns its use in the frame around it.
    fn template(&mut self, id: TermId, head: Head) -> Result<Code, Diagnostic> {
        let term = &self.module[id];
        let span = self.module.span(id);

        self.frames.push(Frame::default());
        let names = self.mentions(term, head);
        let body = match (head, term.children()) {
            (Head::Block, _) => self.under(&[], id, Role::Process)?,
            (_, [next]) => self.under(term.binders(), *next, Role::Process)?,
            _ => CodeId::NIL,
        };
        let slots = self.frames.pop().unwrap_or_default().slots;

        self.slot_count += slots.len();
        if self.slot_count > MAX_SLOTS {
            let message = format!(
                "too many bound names are carried under prefixes: the limit is {}",
                grouped(MAX_SLOTS)
            );
            return Err(Diagnostic::new(span, message));
        }

        let mut template = Template {
            head,
            names,
            binders: spellings(term.binders()),
            body,
            origin: span.start,
            definition: self.current,
            arity_class: ArityClass::new(0),
        };
        if matches!(head, Head::Send | Head::Receive) {
            template.arity_class = self.arities.intern(template.arity());
        }
        let args = slots.into_values().map(|variable| self.refer_to(variable)).collect();
        Ok(Code::Use(self.program.templates.push(template), args))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::pi::testing::program;

    /// The arguments of each use of a template, innermost first.
    fn slot_counts(text: &str) -> Vec<usize> {
        let slots =
            |code: &Code| if let Code::Use(_, args) = code { Some(args.len()) } else { None };
        program(text).code.iter().filter_map(slots).collect()
    }

    #[test]
    fn a_name_is_carried_only_as_far_as_its_last_use() {
        assert_eq!(slot_counts("Main = a(x, y).x<>.y<>.b<>;"), [0, 1, 2, 0]);
    }

    #[test]
    fn only_an_abbreviation_drops_an_unused_argument() {
        assert_eq!(slot_counts("A(x) = 0; Main = new y. A(y);"), [0]);
        assert_eq!(slot_counts("A(x) = tau.A(a); Main = new y. A(y);"), [0, 0, 1]);
    }
}
