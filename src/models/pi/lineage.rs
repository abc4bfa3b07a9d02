//! Which calls the items of a firing were released from.
//!
//! The continuations are released once more, with an observer that notes the calls around each
//! molecule. That gives the same items but for their new names, which are then matched by position.

use super::item::{Generator, Item};
use super::model::Pi;
use super::molecule::{Branch, Molecule};
use super::offers::{Depth, Draw, ItemIndex};
use super::ports::port;
use super::program::Program;
use super::release::{Observer, Position, Release};
use super::shortcut::Shortcut;
use crate::base::deep;
use crate::base::id::IndexVec;
use crate::base::name::{Fresh, Name};
use crate::models::syntax::ast::DefinitionId;
use crate::semantics::lineage::{
    Fired, Lineage, Member, Offspring, OpenedCopy, Origin, Party, Scope, ScopeId, ScopeKind,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

impl Pi {
    pub(super) fn offspring_of_main(&self, tokens: &[&Item]) -> Offspring<'_> {
        let args = self.main_args();
        self.observe(0, tokens, |release| release.definition(self.main, &args))
    }

    /// `None` if the firing is not one of this net.
    pub(super) fn lineage_of(&self, fired: &Fired<Item>) -> Option<Lineage<'_>> {
        let mut lineage = Lineage::default();
        let mut lent = LentTokens { copies: Vec::new(), drawn: 0, next_spare: fired.drawn.len() };
        let mut acting = SmallVec::<[(Member, Branch); 2]>::new();
        for (position, (input, need)) in
            fired.inputs.iter().zip(fired.rule.channel_ends()).enumerate()
        {
            match input.token {
                Item::Molecule(molecule) => {
                    let mut fitting = molecule
                        .branches()
                        .filter(|&branch| port(&self.program, branch) == need.port);
                    acting.push((Member::Input(position), fitting.nth(input.way.index())?));
                }
                Item::Generator(generator) => {
                    let draw =
                        generator.offers(&self.program).draws.get(&need.port)?.get(input.way)?;
                    for (drawn, branch) in lent.draw(&self.program, generator, draw, position) {
                        let Item::Molecule(molecule) = fired.drawn.get(drawn)? else { return None };
                        acting.push((Member::Lent(drawn), molecule.branches().nth(branch)?));
                    }
                }
            }
        }
        lineage.copies = lent.copies;

        let mut made = fired.made;
        for (token, branch) in acting {
            let received: &[Name] =
                if lineage.parties.is_empty() { &[] } else { &fired.label.sent };
            let offspring = match self.lone_offspring(branch) {
                Some(offspring) if !fired.wants_all_calls => offspring,
                _ => self.offspring_of_prefix(branch, received, made),
            };
            made = made.get(offspring.origins.len()..)?;

            let definition = Some(self.program.name_of(self.program[branch.template].definition));
            lineage.parties.push(Party { token, definition, offspring });
        }
        Some(lineage)
    }

    /// Most prefixes leave one molecule, and no two calls can stand side by side around that.
    fn lone_offspring(&self, branch: Branch) -> Option<Offspring<'_>> {
        let count = self.shortcut(branch.template).map(Shortcut::molecule_count)?;
        let origins = (count <= 1).then(|| vec![Origin::default(); count])?;
        Some(Offspring { origins, ..Offspring::default() })
    }

    /// The items that the prefix released start `made`.
    fn offspring_of_prefix(
        &self,
        branch: Branch,
        received: &[Name],
        made: &[&Item],
    ) -> Offspring<'_> {
        let newest = branch.args.iter().chain(received).map(|name| name.serial()).max();
        self.observe(newest.unwrap_or(0), made, |release| release.continuation(branch, received))
    }

    /// Releases something that knows no name after `newest`, and whose real items start `real`.
    fn observe<'a>(
        &'a self,
        newest: u64,
        real: &[&Item],
        start: impl FnOnce(&mut Release<&mut CallLog<'a>>),
    ) -> Offspring<'a> {
        let mut log = CallLog::new(&self.program);
        let mut fresh = Fresh::after(newest);
        let mut items = Vec::new();
        start(&mut Release::observed(
            &self.program,
            Position::Unguarded,
            &mut fresh,
            &mut items,
            &mut log,
        ));

        let origins = items.iter().map(|item| log.origin(item, 0)).collect();
        let mut scopes = log.scopes;
        if fresh.mark() > newest && !scopes.is_empty() {
            let real_names = match_names(&items, real);
            for name in scopes.iter_mut().flat_map(|scope| &mut scope.args) {
                if name.serial() > newest {
                    // A name that no item knows is shown by its spelling alone.
                    *name = real_names.get(name).copied().unwrap_or(Name::global(name.symbol()));
                }
            }
        }
        Offspring { scopes, origins }
    }
}

/// What each name of `items` is in `real`, whose items differ only in their new names.
fn match_names(items: &[Item], real: &[&Item]) -> FxHashMap<Name, Name> {
    let mut names = Vec::new();
    let mut real_names = Vec::new();
    for (item, real_item) in items.iter().zip(real) {
        item.each_name(&mut |name| names.push(name));
        real_item.each_name(&mut |name| real_names.push(name));
    }
    names.into_iter().zip(real_names).collect()
}

/// The calls of one release, and the molecules that came out under each.
struct CallLog<'a> {
    program: &'a Program,
    scopes: IndexVec<ScopeId, Scope<'a>>,
    /// How many replications stand around each scope, and around the code at hand.
    depths: IndexVec<ScopeId, Depth>,
    depth: Depth,
    open: Option<ScopeId>,
    /// A molecule is taken out once an item has been matched with it.
    molecules: Vec<Option<(Molecule, Option<ScopeId>)>>,
    /// Items mostly keep their order, so the search for one starts after the last.
    cursor: usize,
}

impl Observer for &mut CallLog<'_> {
    fn enter_call(&mut self, callee: DefinitionId, args: &[Name]) {
        let name = Some(self.program.name_of(callee));
        let scope = Scope { kind: ScopeKind::Call, name, args: args.into(), parent: self.open };
        self.open = Some(self.scopes.push(scope));
        self.depths.push(self.depth);
    }

    fn leave_call(&mut self) {
        self.open = self.open.and_then(|scope| self.scopes[scope].parent);
    }

    fn enter_replication(&mut self) {
        self.depth += 1;
    }

    fn leave_replication(&mut self) {
        self.depth -= 1;
    }

    fn molecule(&mut self, molecule: &Molecule) {
        let entry = (molecule.clone(), self.open);
        self.molecules.push(Some(entry));
    }
}

impl<'a> CallLog<'a> {
    fn new(program: &'a Program) -> Self {
        CallLog {
            program,
            scopes: IndexVec::new(),
            depths: IndexVec::new(),
            depth: 0,
            open: None,
            molecules: Vec::new(),
            cursor: 0,
        }
    }

    /// The origin of an item that stands inside `depth` generators.
    fn origin(&mut self, item: &Item, depth: Depth) -> Origin {
        let generator = match item {
            Item::Molecule(molecule) => {
                return Origin { scope: self.take(molecule), parts: Vec::new() };
            }
            Item::Generator(generator) => generator,
        };
        let parts: Vec<_> =
            generator.items.iter().map(|part| deep(|| self.origin(part, depth + 1))).collect();

        // The calls under the replication are made by each copy, and not by the replication.
        let mut scope = parts.first().and_then(|first| first.scope);
        while let Some(inner) = scope.filter(|&scope| self.depths[scope] > depth) {
            scope = self.scopes[inner].parent;
        }
        Origin { scope, parts }
    }

    /// The scope of a molecule. Equal molecules are interchangeable.
    fn take(&mut self, molecule: &Molecule) -> Option<ScopeId> {
        let mut positions = (self.cursor..self.molecules.len()).chain((0..self.cursor).rev());
        let is_it = |&position: &usize| {
            self.molecules[position].as_ref().is_some_and(|(other, _)| other == molecule)
        };
        let position = positions.find(is_it)?;
        self.cursor = position + 1;
        self.molecules[position].take()?.1
    }
}

/// Sorts the lent tokens of a firing into their copies, by opening them in the same order as
/// [`Generator::open`] does.
struct LentTokens {
    copies: Vec<OpenedCopy>,
    /// How many tokens have been drawn, and the position that the next spare one has.
    drawn: usize,
    next_spare: usize,
}

/// What is left of the way to a molecule that is drawn.
#[derive(Clone, Copy)]
struct Route<'a> {
    lent: usize,
    path: &'a [ItemIndex],
}

impl LentTokens {
    /// For each molecule drawn: its position among the lent tokens, and that of its branch.
    fn draw(
        &mut self,
        program: &Program,
        generator: &Generator,
        draw: &Draw,
        input: usize,
    ) -> SmallVec<[(usize, usize); 2]> {
        let (leaves, shared) = draw.leaves();
        let mut routes = SmallVec::<[Route; 2]>::new();
        let mut drawn = SmallVec::new();
        for &leaf in leaves {
            let leaf = &generator.offers(program).leaves[leaf];
            routes.push(Route { lent: self.drawn, path: &leaf.path });
            drawn.push((self.drawn, leaf.branch));
            self.drawn += 1;
        }
        self.open(generator, Member::Input(input), &routes, shared);
        drawn
    }

    fn open(&mut self, generator: &Generator, source: Member, routes: &[Route], shared: Depth) {
        if routes.len() == 2 && shared == 0 {
            self.open(generator, source, &routes[..1], 0);
            self.open(generator, source, &routes[1..], 0);
            return;
        }

        let copy = self.copies.len();
        self.copies.push(OpenedCopy { source, lent: Vec::new() });
        for (position, item) in generator.items.iter().enumerate() {
            let passing = routes.iter().filter(|route| route.path[0].index() == position);
            let through: SmallVec<[Route; 2]> =
                passing.map(|route| Route { path: &route.path[1..], ..*route }).collect();
            if let (Item::Molecule(_), Some(route)) = (item, through.first()) {
                self.copies[copy].lent.push(route.lent);
                continue;
            }

            let spare = self.next_spare;
            self.next_spare += 1;
            self.copies[copy].lent.push(spare);
            if let Item::Generator(inner) = item
                && !through.is_empty()
            {
                self.open(inner, Member::Lent(spare), &through, shared.saturating_sub(1));
            }
        }
    }
}
