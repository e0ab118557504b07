pub trait Default: Sized {
    fn default() -> Self;
}

macro_rules! default {
    ($value:literal for $($t:ty)*) => {$(
        impl Default for $t {
            fn default() -> Self {
                $value
            }
        }
    )*};
}

default!(0 for i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
default!(0.0 for f32 f64);
default!(false for bool);
default!('\0' for char);
