//! Where the parts of one file stand in the graph.

use artifact::graph::NodeId;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::syntax::ast::{ClassId, ExprId, FieldId, MethodId, StmtId};

/// Ids count from the file's first node. Every other node of the file (a call, a parameter, a `case`, a `catch`,
/// a lambda) has one of these among its ancestors.
#[derive(Debug, Default)]
pub struct Anchors {
    pub classes: IndexVec<ClassId, Option<NodeId>>,
    pub methods: IndexVec<MethodId, Option<NodeId>>,
    pub fields: IndexVec<FieldId, Option<NodeId>>,
    /// `None` for a block, a label, an empty statement and a local class.
    pub stmts: IndexVec<StmtId, Option<NodeId>>,
    /// The statement that stands for a lambda's body, when that is an expression, by that expression.
    pub lambda_bodies: FxHashMap<ExprId, NodeId>,
}
