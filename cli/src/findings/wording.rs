//! Dependences in a developer's words. Each says what a line has to do with the line before it in a path.

use artifact::graph::{EdgeKind, NodeKind};

/// For a node that depends on the one before.
pub fn following(edge: EdgeKind, node: NodeKind, name: &str) -> &'static str {
    use EdgeKind::*;
    match edge {
        Control => "runs or not, depending on that",
        Data | Summary => "uses that value",
        Call | PolymorphicCall => "runs in a call from there",
        ParameterIn | GenericIn => "gets that as an argument",
        ParameterOut | GenericOut if name == "exception" => "gets what that throws",
        ParameterOut | GenericOut if name == "state" => "has an object changed by that",
        ParameterOut | GenericOut => "gets that as the result of a call",
        ReadWrite if node == NodeKind::Field => "is written as a result",
        ReadWrite => "reads what was stored",
        Membership | PackageMembership => "is a member of that",
        InheritedMembership => "is inherited by that",
        Inheritance => "is a subtype of that",
        MethodOverridden => "overrides that",
        Instantiation => "makes an object of that class",
        Type | Has => "names that type",
    }
}

/// For a node that the one before depends on.
pub fn preceding(edge: EdgeKind, node: NodeKind) -> &'static str {
    use EdgeKind::*;
    match edge {
        Control => "decides whether that runs",
        Data | Summary => "gives that a value",
        Call | PolymorphicCall => "calls the method of that",
        ParameterIn | GenericIn => "passes an argument to that",
        ParameterOut | GenericOut => "gives a result to that",
        ReadWrite if node == NodeKind::Field => "is read by that",
        ReadWrite => "stores what that reads",
        Membership | PackageMembership | InheritedMembership => "has that as a member",
        Inheritance => "is a supertype of that",
        MethodOverridden => "is overridden by that",
        Instantiation | Type | Has => "is a type that it names",
    }
}

/// Of the edges between two places, the one that says most names the step.
pub fn rank(edge: EdgeKind) -> u8 {
    use EdgeKind::*;
    match edge {
        Summary => 0,
        Control | Data => 1,
        ParameterIn | GenericIn | ParameterOut | GenericOut | Call | PolymorphicCall => 3,
        _ => 2,
    }
}
