//! Whether a statement can complete normally (JLS 14.22), which decides the scope of patterns and the shape of lambdas.

use smallvec::{SmallVec, smallvec};

use crate::syntax::ast::{ExprId, ExprKind, LambdaBody, Name, StmtId, StmtKind, UnaryOp, Unit};

/// The results that a lambda's body suits (JLS 15.27.2).
#[derive(Clone, Copy)]
pub struct Shape {
    pub may_be_void: bool,
    pub may_give_value: bool,
}

pub fn lambda_shape(unit: &Unit, body: LambdaBody) -> Shape {
    match body {
        LambdaBody::Expr(expr) => {
            let is_statement = match unit.exprs[expr].kind {
                ExprKind::Unary(op, _) => {
                    !matches!(op, UnaryOp::Plus | UnaryOp::Minus | UnaryOp::Not | UnaryOp::Complement)
                }
                ref kind => matches!(kind, ExprKind::Call(_) | ExprKind::New(_) | ExprKind::Assign { .. }),
            };
            Shape { may_be_void: is_statement, may_give_value: true }
        }
        LambdaBody::Block(block) => match first_return(unit, block) {
            Some(value) => Shape { may_be_void: value.is_none(), may_give_value: value.is_some() },
            None => Shape { may_be_void: true, may_give_value: !can_complete(unit, block) },
        },
    }
}

fn first_return(unit: &Unit, stmt: StmtId) -> Option<Option<ExprId>> {
    match unit.stmts[stmt].kind {
        StmtKind::Return(value) => Some(value),
        _ => inner_statements(unit, stmt).into_iter().find_map(|inner| first_return(unit, inner)),
    }
}

pub fn can_complete(unit: &Unit, stmt: StmtId) -> bool {
    let is_true =
        |condition: ExprId| matches!(unit.exprs[condition].kind, ExprKind::Literal(_, text) if text == "true");
    let last_completes = |statements: &[StmtId]| statements.last().is_none_or(|&last| can_complete(unit, last));
    match &unit.stmts[stmt].kind {
        StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Yield(_) => {
            false
        }
        StmtKind::Block(statements) => last_completes(statements),
        &StmtKind::If { then, otherwise: Some(otherwise), .. } => {
            can_complete(unit, then) || can_complete(unit, otherwise)
        }
        &StmtKind::While { condition, body } => !is_true(condition) || breaks(unit, body, None),
        &StmtKind::For { condition, body, .. } => !condition.is_none_or(is_true) || breaks(unit, body, None),
        &StmtKind::DoWhile { body, condition } => {
            !is_true(condition) && (can_complete(unit, body) || continues(unit, body)) || breaks(unit, body, None)
        }
        &StmtKind::Labeled { label, body } => can_complete(unit, body) || breaks(unit, body, Some(label)),
        &StmtKind::Synchronized { body, .. } => can_complete(unit, body),
        StmtKind::Try(attempt) => {
            last_completes(attempt.finally.as_slice())
                && (can_complete(unit, attempt.body)
                    || attempt.catches.iter().any(|catch| can_complete(unit, catch.body)))
        }
        StmtKind::Switch(switch) => {
            let cases = &switch.cases;
            !cases.iter().any(|case| case.is_default || !case.patterns.is_empty())
                || cases
                    .iter()
                    .enumerate()
                    .any(|(index, case)| (case.is_arrow || index + 1 == cases.len()) && last_completes(&case.body))
                || cases.iter().flat_map(|case| &case.body).any(|&inner| breaks(unit, inner, None))
        }
        _ => true,
    }
}

/// Whether a `break` inside `stmt` ends the statement with that label, or else the loop or switch around `stmt`.
pub fn breaks(unit: &Unit, stmt: StmtId, label: Option<Name>) -> bool {
    match unit.stmts[stmt].kind {
        StmtKind::Break(target) => target == label,
        StmtKind::While { .. }
        | StmtKind::DoWhile { .. }
        | StmtKind::For { .. }
        | StmtKind::ForEach { .. }
        | StmtKind::Switch(_)
            if label.is_none() =>
        {
            false
        }
        _ => inner_statements(unit, stmt).into_iter().any(|inner| breaks(unit, inner, label)),
    }
}

fn continues(unit: &Unit, stmt: StmtId) -> bool {
    matches!(unit.stmts[stmt].kind, StmtKind::Continue(_))
        || inner_statements(unit, stmt).into_iter().any(|inner| continues(unit, inner))
}

/// Those that can jump.
fn inner_statements(unit: &Unit, stmt: StmtId) -> SmallVec<[StmtId; 8]> {
    match &unit.stmts[stmt].kind {
        StmtKind::Block(statements) => SmallVec::from_slice(statements),
        &StmtKind::If { then, otherwise, .. } => [then].into_iter().chain(otherwise).collect(),
        &StmtKind::While { body, .. }
        | &StmtKind::DoWhile { body, .. }
        | &StmtKind::For { body, .. }
        | &StmtKind::ForEach { body, .. }
        | &StmtKind::Synchronized { body, .. }
        | &StmtKind::Labeled { body, .. } => smallvec![body],
        StmtKind::Switch(switch) => switch.cases.iter().flat_map(|case| case.body.iter().copied()).collect(),
        StmtKind::Try(attempt) => [attempt.body]
            .into_iter()
            .chain(attempt.catches.iter().map(|catch| catch.body))
            .chain(attempt.finally)
            .collect(),
        _ => SmallVec::new(),
    }
}
