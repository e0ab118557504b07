use super::rt::Argument;
use super::{
    Arguments, Binary, Debug, Display, LowerExp, LowerHex, Octal, Pointer, Result, UpperExp,
    UpperHex, Write,
};
use crate::intrinsics;

/// A placeholder's options in one number, as `machine/intrinsics/host-spec.ts` packs them: the
/// flags below, then 16 bits of width, 16 of precision, and one more than the fill character.
type Spec = u128;

const PLUS: Spec = 1;
const MINUS: Spec = 2;
const ALTERNATE: Spec = 4;
const ZERO: Spec = 8;
const HAS_WIDTH: Spec = 16;
const HAS_PRECISION: Spec = 32;
const WIDTH_FROM_ARGUMENT: Spec = 64;
const PRECISION_FROM_ARGUMENT: Spec = 128;
const ALIGNMENT_SHIFT: u32 = 10;
const WIDTH_SHIFT: u32 = 16;
const PRECISION_SHIFT: u32 = 32;
const FILL_SHIFT: u32 = 48;

/// From the byte offset `at`: the length of the literal text, the offset of what comes next,
/// whether a placeholder follows the text, and its options.
#[intrinsic]
fn template_piece(template: &str, at: usize) -> (usize, usize, bool, u128);
#[intrinsic]
pub(super) const fn is_plain_text(template: &str) -> bool;
#[intrinsic]
fn pad_text(text: &str, spec: u128) -> String;
#[intrinsic]
fn pad_number(negative: bool, prefix: &str, digits: &str, spec: u128) -> String;
#[intrinsic]
fn address_text(address: usize, spec: u128) -> String;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Right,
    Center,
}

#[own_layout]
pub struct Formatter<'a> {
    pub(super) out: &'a mut (dyn Write + 'a),
    pub(crate) spec: Spec,
}

pub fn write(output: &mut dyn Write, args: Arguments<'_>) -> Result {
    let template: *const str = args.template;
    let mut argument = args.args as *const [Argument<'_>] as *const Argument<'_>;
    let mut f = Formatter { out: output, spec: 0 };
    let mut at = 0;
    while at < intrinsics::slice_len(template) {
        let (len, next, has_placeholder, spec) = template_piece(args.template, at);
        if len > 0 {
            let text =
                intrinsics::slice_from_raw_parts(intrinsics::add(template as *const u8, at), len);
            if let Err(error) = f.out.write_str(unsafe { &*(text as *const str) }) {
                return Err(error);
            }
        }
        at = next;
        if has_placeholder {
            f.spec = spec;
            if spec != 0 {
                argument = f.take_counts(argument);
            }
            if let Err(error) = unsafe { f.write_argument(*argument) } {
                return Err(error);
            }
            argument = intrinsics::add(argument, 1);
        }
    }
    Ok(())
}

impl<'a> Formatter<'a> {
    pub(crate) fn plain(out: &'a mut (dyn Write + 'a)) -> Self {
        Formatter { out, spec: 0 }
    }

    unsafe fn write_argument(&mut self, argument: Argument<'_>) -> Result {
        match argument {
            Argument::Display(value) => Display::fmt(&*value, self),
            Argument::Debug(value) => Debug::fmt(&*value, self),
            _ => self.write_rare_argument(argument),
        }
    }

    /// Apart, so that most runs never compile it.
    unsafe fn write_rare_argument(&mut self, argument: Argument<'_>) -> Result {
        match argument {
            Argument::LowerHex(value) => LowerHex::fmt(&*value, self),
            Argument::UpperHex(value) => UpperHex::fmt(&*value, self),
            Argument::Binary(value) => Binary::fmt(&*value, self),
            Argument::Octal(value) => Octal::fmt(&*value, self),
            Argument::LowerExp(value) => LowerExp::fmt(&*value, self),
            Argument::UpperExp(value) => UpperExp::fmt(&*value, self),
            Argument::Pointer(value) => Pointer::fmt(&*value, self),
            _ => unreachable!(),
        }
    }

    /// Takes the width and the precision from the arguments, where the placeholder says so.
    fn take_counts<'b>(&mut self, argument: *const Argument<'b>) -> *const Argument<'b> {
        let argument = self.take_count(argument, WIDTH_FROM_ARGUMENT, WIDTH_SHIFT);
        self.take_count(argument, PRECISION_FROM_ARGUMENT, PRECISION_SHIFT)
    }

    fn take_count<'b>(
        &mut self,
        argument: *const Argument<'b>,
        flag: Spec,
        shift: u32,
    ) -> *const Argument<'b> {
        match unsafe { *argument } {
            Argument::Count(count) if self.spec & flag != 0 => {
                self.spec |= (count as Spec) << shift;
                intrinsics::add(argument, 1)
            }
            _ => argument,
        }
    }

    pub(crate) fn write_address(&mut self, address: usize) -> Result {
        if address != 0 {
            intrinsics::unspecified("an address");
        }
        self.write_text(address_text(address, self.spec))
    }

    /// Writes text that a host function made, and frees it without the calls that a drop takes.
    pub(crate) fn write_text(&mut self, text: String) -> Result {
        let (start, size) = (text.bytes.buffer.start.0, text.bytes.buffer.capacity.0);
        let bytes = intrinsics::slice_from_raw_parts(start, text.bytes.len);
        let result = self.out.write_formatted(unsafe { &*(bytes as *const str) });
        intrinsics::forget(text);
        if size > 0 {
            intrinsics::dealloc(start as *mut u8, size, 1);
        }
        result
    }

    pub fn write_str(&mut self, data: &str) -> Result {
        self.out.write_str(data)
    }
    pub fn write_fmt(&mut self, fmt: Arguments<'_>) -> Result {
        write(self.out, fmt)
    }
    pub fn pad(&mut self, s: &str) -> Result {
        if self.spec == 0 {
            self.out.write_str(s)
        } else {
            self.write_text(pad_text(s, self.spec))
        }
    }
    pub fn pad_integral(&mut self, is_nonnegative: bool, prefix: &str, buf: &str) -> Result {
        self.write_text(pad_number(!is_nonnegative, prefix, buf, self.spec))
    }
    pub fn fill(&self) -> char {
        match (self.spec >> FILL_SHIFT) as u32 {
            0 => ' ',
            code => intrinsics::transmute(code - 1),
        }
    }
    pub fn align(&self) -> Option<Alignment> {
        match (self.spec >> ALIGNMENT_SHIFT) & 3 {
            0 => None,
            1 => Some(Alignment::Left),
            2 => Some(Alignment::Right),
            _ => Some(Alignment::Center),
        }
    }
    pub fn width(&self) -> Option<usize> {
        (self.spec & HAS_WIDTH != 0).then_some((self.spec >> WIDTH_SHIFT) as u16 as usize)
    }
    pub fn precision(&self) -> Option<usize> {
        (self.spec & HAS_PRECISION != 0).then_some((self.spec >> PRECISION_SHIFT) as u16 as usize)
    }
    pub fn sign_plus(&self) -> bool {
        self.spec & PLUS != 0
    }
    pub fn sign_minus(&self) -> bool {
        self.spec & MINUS != 0
    }
    pub fn alternate(&self) -> bool {
        self.spec & ALTERNATE != 0
    }
    pub fn sign_aware_zero_pad(&self) -> bool {
        self.spec & ZERO != 0
    }
}

impl Write for Formatter<'_> {
    fn write_str(&mut self, s: &str) -> Result {
        self.out.write_str(s)
    }
    fn write_fmt(&mut self, args: Arguments<'_>) -> Result {
        write(self.out, args)
    }
    fn write_char(&mut self, c: char) -> Result {
        self.out.write_char(c)
    }
    fn write_formatted(&mut self, s: &str) -> Result {
        self.out.write_formatted(s)
    }
}
