//! Which recorded lines show that a run came to a point of the old code.
//!
//! A statement's *proof* is a traced statement that every run which reaches it also reaches: itself, else the next
//! in its block, else the one before, else the proof of what encloses it. In `if (a) { f(); break; }` the proof of
//! `break` is `f()`. Where there is none, all that can be said is that the method was entered.

use artifact::changes::Touch;
use artifact::graph::FileId;
use artifact::outline::{Method, Outline, Presence, StatementId, StatementKind};
use index_vec::IndexVec;

use crate::version::{Declared, Version};

pub struct Reach {
    proofs: IndexVec<StatementId, Option<StatementId>>,
    /// Each body with the indexes of its class and method, sorted.
    bodies: Vec<(StatementId, usize, usize)>,
}

impl Reach {
    pub fn of(outline: &Outline) -> Self {
        let mut proofs: IndexVec<StatementId, _> = vec![None; outline.statements.len()].into();
        let mut children = Vec::new();
        for (id, statement) in outline.statements.iter_enumerated().filter(|(_, statement)| statement.inside > 0) {
            children.clear();
            children.extend(outline.children(id));
            let mut earlier = proofs[id];
            if statement.kind != StatementKind::Block {
                children.iter().for_each(|&block| proofs[block] = earlier);
                continue;
            }
            let mut later = None;
            for &child in children.iter().rev() {
                later = match outline.statements[child].presence {
                    Presence::Traced => Some(child),
                    Presence::Untraced => None,
                    Presence::Inert => later,
                };
                proofs[child] = later;
            }
            for &child in &children {
                if outline.statements[child].presence == Presence::Traced {
                    earlier = Some(child);
                }
                proofs[child] = proofs[child].or(earlier);
            }
            proofs[id] = proofs[children[0]];
        }
        let mut bodies = Vec::new();
        for (class_index, class) in outline.classes.iter().enumerate() {
            let methods = class.methods.iter().enumerate();
            bodies.extend(methods.filter_map(|(index, method)| Some((method.body?, class_index, index))));
        }
        bodies.sort_unstable();
        Self { proofs, bodies }
    }
}

impl<'a> Version<'a> {
    /// Met by every run that came to the start of the statement or block.
    pub fn reached(&self, file: FileId, statement: StatementId) -> Touch {
        let (reach, source) = (self.reach(file), &self.dictionary.files[file]);
        let position = reach.bodies.partition_point(|&(body, ..)| body <= statement);
        let Some(&(_, class, method)) = position.checked_sub(1).map(|position| &reach.bodies[position]) else {
            return Touch::ALWAYS;
        };
        let declared = Declared { id: file, file: source, class: &source.outline.classes[class] };
        match reach.proofs[statement] {
            Some(proof) => Touch::Ran(vec![declared.lines(source.outline.statements[proof].lines)]),
            None => self.entered(declared, &declared.class.methods[method]),
        }
    }

    /// Met by every run that came to the end of the block.
    pub fn finished(&self, file: FileId, block: StatementId) -> Touch {
        let outline = &self.dictionary.files[file].outline;
        let traced = outline.children(block).filter(|&child| outline.statements[child].presence == Presence::Traced);
        self.reached(file, traced.last().unwrap_or(block))
    }

    /// Met by every run that entered the method or, for initializers, would have if the class had any.
    pub fn entered(&self, declared: Declared, method: &Method) -> Touch {
        match method.name.as_str() {
            // A processor may add constructors that the source does not show.
            Method::INSTANCE_INITIALIZER if declared.class.site.is_none() && !declared.class.may_be_processed => {
                let constructors = declared.class.methods.iter().filter(|method| method.name == Method::CONSTRUCTOR);
                Touch::Ran(constructors.map(|constructor| declared.lines(constructor.lines)).collect())
            }
            _ if method.is_initializer() || method.traits.is_native => self.used(declared),
            _ => Touch::Ran(vec![declared.lines(method.lines)]),
        }
    }

    /// Met by every run that used the class in any way.
    pub fn used(&self, declared: Declared) -> Touch {
        // A class's site stands before all of its own statements, so this ends.
        let is_before =
            |site: &StatementId| declared.class.methods.iter().filter_map(|m| m.body).all(|body| *site < body);
        match declared.class.site.filter(is_before) {
            Some(site) => Touch::Any(vec![
                self.reached(declared.id, site),
                Touch::Ran(vec![declared.lines(declared.class.lines)]),
            ]),
            None => Touch::Used(declared.name().into()),
        }
    }
}
