//! Which register plays which part. The kernel chooses, and its image tells.

pub(super) const REGISTER_TABLE_SIZE: usize = 8;

/// The part that a register plays. They are in the order of the descriptor's table, which is also their numbers in format 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Pc,
    Zero,
    One,
    Two,
    Tos,
    Ip,
    Lap,
    Limit,
    True,
    X,
    Y,
    Z,
    W,
    Data,
    Return,
    Nest,
}

impl Role {
    const ALL: [Self; 16] = {
        use Role::*;
        [Pc, Zero, One, Two, Tos, Ip, Lap, Limit, True, X, Y, Z, W, Data, Return, Nest]
    };
}

/// What the assembler calls each role.
const NAMES: [&str; 16] =
    ["pc", "zero", "one", "two", "tos", "ip", "lap", "lim", "#t", "x", "y", "z", "w", "d", "r", "nest"];
/// What Forthkit's book calls the registers of those numbers.
const BOOK_NAMES: [&str; 16] = [
    "pc", "zero", "one", "two", "four", "eight", "twelve", "fifteen", "#t", "x", "y", "z", "w", "d", "r",
    "r15",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Registers {
    numbers: [u8; 16],
    roles: [Role; 16],
    names: &'static [&'static str; 16],
    /// By number, where the source is all that tells.
    own_names: Vec<String>,
}

/// Those of format 1, which also name the registers of a bare program.
impl Default for Registers {
    fn default() -> Self {
        Self {
            numbers: Role::ALL.map(|role| role as u8),
            roles: Role::ALL,
            names: &NAMES,
            own_names: Vec::new(),
        }
    }
}

impl Registers {
    /// Reads a nybble for each role. Returns `None` if two roles share a register.
    pub(super) fn read(table: &[u8; REGISTER_TABLE_SIZE]) -> Option<Self> {
        let numbers: [u8; 16] = std::array::from_fn(|role| table[role / 2] >> (role % 2 * 4) & 15);
        let mut roles = Role::ALL;
        for (number, role) in (0..).zip(&mut roles) {
            *role = Role::ALL[numbers.iter().position(|&taken| taken == number)?];
        }
        Some(Self { numbers, roles, ..Self::default() })
    }

    pub fn number(&self, role: Role) -> usize {
        self.numbers[role as usize].into()
    }

    /// Those that a source names. Only the two that the assembler itself relies on get a part.
    pub fn named_by(name_of: impl Fn(usize) -> Option<String>) -> Self {
        let own_names: Vec<String> =
            (0..NAMES.len()).map(|number| name_of(number).unwrap_or(format!("r{number}"))).collect();
        let roles = std::array::from_fn(|number| match own_names[number].as_str() {
            _ if number == 0 => Role::Pc,
            "zero" => Role::Zero,
            "two" => Role::Two,
            _ => Role::X,
        });
        Self { roles, own_names, ..Self::default() }
    }

    pub fn name(&self, number: usize) -> &str {
        self.own_names.get(number).map_or(self.names[self.role(number) as usize], String::as_str)
    }

    /// Those of the book's images, which have ours where they have the same use for one.
    pub(super) fn of_book() -> Self {
        Self { names: &BOOK_NAMES, ..Self::default() }
    }

    pub fn role(&self, number: usize) -> Role {
        self.roles[number % self.roles.len()]
    }

    pub fn named(&self, name: &str) -> Option<usize> {
        (0..self.roles.len()).find(|&number| self.name(number) == name)
    }
}
