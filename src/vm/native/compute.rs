//! x86-64 for values: operands, arithmetic, tests and addresses.

use super::context::{HOLDERS, RAX, RCX, RDX, register_slot, spill_slot};
use super::memory::is_within_reach;
use super::values::{Id, Node, Operator, Relation, Test, Value, Width};
use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler};

macro_rules! x64 {
    ($code:expr; $($instructions:tt)*) => { dynasmrt::dynasm!($code; .arch x64; $($instructions)*) };
}
pub(super) use x64;

const CELL_BITS: i32 = 16;
const LAST_ADDRESS: i32 = 0xFFFF;

pub type Assembly = VecAssembler<X64Relocation>;
/// The node that each of `HOLDERS` holds. Any other that has been computed is in its spill slot.
pub type Holding = [Option<Id>; HOLDERS.len()];

pub struct Computer<'a> {
    pub code: Assembly,
    pub holding: Holding,
    pub nodes: &'a [Node],
    pub bases: &'a [Id],
    /// For each load that may wrap: where that is done, where to go on, and the register to load.
    pub wrapping_loads: Vec<(DynamicLabel, DynamicLabel, u8)>,
}

impl Computer<'_> {
    fn holder(&self, node: Option<Id>) -> Option<u8> {
        Some(HOLDERS[self.holding.iter().position(|held| held.is_some() && *held == node)?])
    }

    /// Leaves the flags as they are.
    pub fn fetch(&mut self, value: Value, to: u8) {
        let offset = i32::from(value.offset as i16);
        let from = match (value.node, self.holder(value.node)) {
            (None, _) => return x64!(self.code; mov Rd(to), value.offset.into()),
            (Some(id), None) => {
                x64!(self.code; mov Rd(to), [rdi + spill_slot(id)]);
                to
            }
            (_, Some(holder)) => holder,
        };
        if offset != 0 {
            x64!(self.code; lea Rd(to), [Rq(from) + offset]);
        } else if from != to {
            x64!(self.code; mov Rd(to), Rd(from));
        }
    }

    /// The register that holds a value, which is `scratch` unless another does already.
    pub fn operand(&mut self, value: Value, scratch: u8) -> u8 {
        if value.offset == 0
            && let Some(holder) = self.holder(value.node)
        {
            return holder;
        }
        self.fetch(value, scratch);
        scratch
    }

    /// Fetches a value with no bits above the low 16.
    pub fn fetch_clean(&mut self, value: Value, to: u8) {
        let from = self.operand(value, to);
        if value.node.is_some() {
            x64!(self.code; movzx Rd(to), Rw(from));
        }
    }

    fn is_near_a_base(&self, address: Value) -> bool {
        address.node.is_some_and(|node| self.bases.contains(&node)) && is_within_reach(address)
    }

    /// A register and an offset whose sum is an address.
    pub fn place(&mut self, address: Value) -> (u8, i32) {
        if self.is_near_a_base(address) {
            return (self.operand(Value { offset: 0, ..address }, RAX), (address.offset as i16).into());
        }
        self.fetch_clean(address, RAX);
        (RAX, 0)
    }

    pub fn compare(&mut self, Test(left, relation, right): Test) {
        let left = self.operand(left, RAX);
        match right.known() {
            Some(0) if relation == Relation::Equal => x64!(self.code; test Rw(left), Rw(left)),
            // A 16-bit constant in an instruction would slow the decoder.
            _ => {
                let right = self.operand(right, RCX);
                x64!(self.code; cmp Rw(left), Rw(right));
            }
        }
    }

    /// Computes a node into a register, which may be one that holds an operand.
    pub fn compute(&mut self, id: Id, to: u8) {
        match self.nodes[usize::from(id)] {
            Node::Input(register) => {
                x64!(self.code; mov Rd(to), [rdi + register_slot(register)]);
                if self.bases.contains(&id) {
                    x64!(self.code; movzx Rd(to), Rw(to));
                }
            }
            Node::Load(address, width) => self.load(address, width, to),
            Node::Select(test, yes, no) => {
                self.compare(test);
                self.fetch(yes, RCX);
                self.fetch(no, to);
                match test.1 {
                    Relation::Equal => x64!(self.code; cmove Rd(to), ecx),
                    Relation::Less => x64!(self.code; cmovl Rd(to), ecx),
                    Relation::Below => x64!(self.code; cmovb Rd(to), ecx),
                }
            }
            Node::Binary(Operator::Div, left, right) => self.divide(left, right, to),
            Node::Binary(op @ (Operator::Shl | Operator::Shr), left, right) => {
                self.shift(op, left, right, to)
            }
            Node::Binary(op, left, right) => self.combine(op, left, right, to),
        }
    }

    fn load(&mut self, address: Value, width: Width, to: u8) {
        let (base, offset) = self.place(address);
        let is_checked = self.is_near_a_base(address) || address.known().is_some_and(|at| at < u16::MAX);
        match width {
            Width::Byte => x64!(self.code; movzx Rd(to), BYTE [rsi + Rq(base) + offset]),
            Width::Cell if is_checked => x64!(self.code; movzx Rd(to), WORD [rsi + Rq(base) + offset]),
            Width::Cell => {
                let wrap = self.code.new_dynamic_label();
                let done = self.code.new_dynamic_label();
                x64!(self.code; cmp eax, LAST_ADDRESS; je =>wrap; movzx Rd(to), WORD [rsi + rax]; =>done);
                self.wrapping_loads.push((wrap, done, to));
            }
        }
    }

    pub fn finish_wrapping_loads(&mut self) {
        for (wrap, done, to) in std::mem::take(&mut self.wrapping_loads) {
            x64!(self.code; =>wrap; mov al, [rsi + LAST_ADDRESS]; mov ah, [rsi]; mov Rd(to), eax; jmp =>done);
        }
    }

    fn combine(&mut self, op: Operator, left: Value, right: Value, to: u8) {
        let mut other = self.operand(right, RCX);
        if other == to {
            x64!(self.code; mov ecx, Rd(other));
            other = RCX;
        }
        self.fetch(left, to);
        match op {
            Operator::Add => x64!(self.code; add Rd(to), Rd(other)),
            Operator::Sub => x64!(self.code; sub Rd(to), Rd(other)),
            Operator::Mul => x64!(self.code; imul Rd(to), Rd(other)),
            Operator::And => x64!(self.code; and Rd(to), Rd(other)),
            Operator::Or => x64!(self.code; or Rd(to), Rd(other)),
            _ => x64!(self.code; xor Rd(to), Rd(other)),
        }
    }

    fn shift(&mut self, op: Operator, left: Value, right: Value, to: u8) {
        if right.known().is_none() {
            self.fetch_clean(right, RCX);
        }
        if op == Operator::Shr {
            self.fetch_clean(left, to)
        } else {
            self.fetch(left, to)
        }
        match (op, right.known()) {
            (Operator::Shr, Some(count)) => x64!(self.code; shr Rd(to), count as i8),
            (_, Some(count)) => x64!(self.code; shl Rd(to), count as i8),
            (Operator::Shr, None) => x64!(self.code; shr Rd(to), cl),
            (_, None) => x64!(self.code; shl Rd(to), cl),
        }
        if right.known().is_none() {
            x64!(self.code; cmp ecx, CELL_BITS; sbb edx, edx; and Rd(to), edx);
        }
    }

    /// Emits a division. In 32 bits nothing overflows, and a guard has ruled out a divisor of 0.
    fn divide(&mut self, left: Value, right: Value, to: u8) {
        let dividend = self.operand(left, RAX);
        x64!(self.code; movsx rax, Rw(dividend));
        if let Some(divisor @ 1..) = right.known().map(|divisor| i64::from(divisor as i16)) {
            // A product with the reciprocal, rounded up, is exact for 16 bits. A negative one is 1 short.
            let reciprocal = (1 << u32::BITS) / divisor + 1;
            x64!(self.code; mov Rq(RDX), QWORD reciprocal; imul rdx, rax; sar rdx, 32; shr eax, 31; lea Rd(to), [rax + rdx]);
        } else {
            let divisor = self.operand(right, RCX);
            x64!(self.code; movsx ecx, Rw(divisor); cdq; idiv ecx; mov Rd(to), eax);
        }
    }
}
