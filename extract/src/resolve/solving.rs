//! Gives inference variables their values, in the order of javac: from lower bounds, or else from upper ones (JLS 18.4).

use smallvec::SmallVec;

use super::Resolver;
use super::inference::Variables;
use super::types::{Kind, Ty, Tys, has};

impl Resolver<'_> {
    /// Gives a value to each variable in `ty`, and to those that they depend on.
    pub fn solved(&mut self, ty: Ty) -> Ty {
        if !self.types.has(ty, has::INFER) {
            return ty;
        }
        while let Some(&variable) = self.unsolved_in(&[ty]).first() {
            self.solve_from(variable, &mut Variables::new(), &mut Vec::new());
        }
        self.with_values(ty)
    }

    /// Solves each group of variables that depend on one another after the groups that it depends on. The groups are
    /// strongly connected components, found by Gabow's (2000) path-based search.
    fn solve_from(&mut self, variable: u32, path: &mut Variables, roots: &mut Vec<usize>) {
        let place = path.len();
        path.push(variable);
        roots.push(place);
        for next in self.dependencies(variable) {
            match path.iter().position(|&visited| visited == next) {
                _ if self.is_solved(next) => {}
                Some(earlier) => roots.truncate(roots.partition_point(|&root| root <= earlier)),
                None => self.solve_from(next, path, roots),
            }
        }
        if roots.pop_if(|root| *root == place).is_some() {
            let group: Variables = path.drain(place..).collect();
            self.solve_group(group);
        }
    }

    fn solve_group(&mut self, mut group: Variables) {
        loop {
            group.retain(|variable| !self.is_solved(*variable));
            if group.is_empty() {
                return;
            }
            let mut values: SmallVec<[_; 4]> =
                group.iter().filter_map(|&variable| Some((variable, self.value_from_below(variable)?))).collect();
            if values.is_empty() {
                values.extend(group.iter().map(|&variable| (variable, self.value_from_above(variable))));
            }
            for (variable, value) in values {
                self.inference.refuel();
                self.assign(variable, value);
            }
        }
    }

    fn value_from_below(&mut self, variable: u32) -> Option<Ty> {
        let mut bounds = self.lower_bounds(variable);
        bounds.iter_mut().for_each(|bound| *bound = self.with_values(*bound));
        bounds.retain(|bound| !self.types.has(*bound, has::INFER));
        (!bounds.is_empty()).then(|| self.least_upper_bound(&bounds))
    }

    /// A bound that mentions its own variable, as in `E extends Enum<E>`, counts with wildcards in that place.
    fn value_from_above(&mut self, variable: u32) -> Ty {
        let mut bounds = self.upper_bounds(variable);
        bounds.retain(|bound| self.as_unsolved(*bound).is_none());
        bounds.iter_mut().for_each(|bound| *bound = self.with_values(*bound));
        bounds.sort_by_key(|&bound| self.types.has(bound, has::INFER));
        for bound in &mut bounds {
            match self.types.kind(*bound) {
                _ if !self.types.has(*bound, has::INFER) => {}
                Kind::Class(class, arguments) => {
                    let open = |&argument| if self.types.has(argument, has::INFER) { Ty::ANY } else { argument };
                    let arguments: Tys = self.types.slice(arguments).iter().map(open).collect();
                    *bound = self.types.class(class, &arguments);
                }
                _ => *bound = self.erasure(*bound),
            }
        }
        self.greatest_lower_bound(&bounds)
    }
}
