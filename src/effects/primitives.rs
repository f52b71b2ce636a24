//! The words of the system that a walk knows by name, since what they do matters beyond the depths.

#[derive(Clone, Copy, PartialEq)]
pub enum Primitive {
    /// It takes so many items, and leaves these of them, the deepest being 0.
    Shuffle(usize, &'static [usize]),
    DupIfNotZero,
    IsZero,
    Literal,
    Constant,
    Locals,
    Quotation,
    ToReturn(usize),
    FromReturn(usize),
    CopyReturn(usize),
    DropReturn,
    Jump,
    JumpIfZero,
    Do,
    DoUnlessEqual,
    /// With the items that it takes.
    Loop(i32),
    Unloop,
    Exit,
    Does,
    Execute,
    Catch,
    Throw,
    /// With the items above its flag.
    ThrowIf(i32),
    NeverReturns,
    /// It takes so many items and leaves so many, and the rest of what it does is hidden from the word that calls it.
    Plain(i32, i32),
    Pick,
    Roll,
    Depth,
}

use Primitive::*;

#[rustfmt::skip]
const BY_NAME: &[(&str, Primitive)] = &[
    ("dup", Shuffle(1, &[0, 0])), ("drop", Shuffle(1, &[])), ("swap", Shuffle(2, &[1, 0])),
    ("over", Shuffle(2, &[0, 1, 0])), ("nip", Shuffle(2, &[1])), ("tuck", Shuffle(2, &[1, 0, 1])),
    ("rot", Shuffle(3, &[1, 2, 0])), ("2dup", Shuffle(2, &[0, 1, 0, 1])), ("2drop", Shuffle(2, &[])),
    ("?dup", DupIfNotZero), ("0=", IsZero), ("pick", Pick), ("roll", Roll), ("depth", Depth), ("fdepth", Depth),
    ("(lit)", Literal), ("(['])", Literal), ("(var)", Literal), ("(const)", Constant), ("([:)", Quotation),
    ("(locals)", Locals), ("(frame)", Plain(2, 0)), ("(unframe)", Plain(0, 0)), ("(postpone)", Plain(0, 0)),
    (">r", ToReturn(1)), ("r>", FromReturn(1)), ("r@", CopyReturn(1)), ("rdrop", DropReturn),
    ("2>r", ToReturn(2)), ("2r>", FromReturn(2)), ("2r@", CopyReturn(2)),
    ("branch", Jump), ("(again)", Jump), ("0branch", JumpIfZero), ("(until)", JumpIfZero),
    ("(do)", Do), ("(?do)", DoUnlessEqual), ("(loop)", Loop(0)), ("(+loop)", Loop(1)), ("unloop", Unloop),
    ("(;)", Exit), ("exit", Exit), ("(;code)", Exit), ("(does>)", Does),
    ("execute", Execute), ("catch", Catch), ("throw", Throw), ("?throw", ThrowIf(1)), ("(abort\")", ThrowIf(0)),
    ("quit", NeverReturns), ("bye", NeverReturns), ("(bye)", NeverReturns),
];

/// Whether our libraries define this primitive, or define it again. A program's own word of any name is just a word.
pub fn is_defined_by_library(name: &[u8]) -> bool {
    ["(frame)", "rdrop", "fdepth", "catch", "quit", "(bye)"].iter().any(|known| known.as_bytes() == name)
}

pub fn primitive(name: &[u8]) -> Option<Primitive> {
    BY_NAME.iter().find(|(known, _)| known.as_bytes() == name).map(|&(_, primitive)| primitive)
}
