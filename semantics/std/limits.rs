//! The modules named after number types, such as `std::i32` and `std::f64`.

macro_rules! integer_limits {
    ($($t:ident)*) => {$(
        pub mod $t {
            pub const MIN: $t = <$t>::MIN;
            pub const MAX: $t = <$t>::MAX;
        }
    )*};
}

macro_rules! float_limits {
    ($t:ident) => {
        pub mod $t {
            pub const MIN: $t = <$t>::MIN;
            pub const MAX: $t = <$t>::MAX;
            pub const MIN_POSITIVE: $t = <$t>::MIN_POSITIVE;
            pub const EPSILON: $t = <$t>::EPSILON;
            pub const NAN: $t = <$t>::NAN;
            pub const INFINITY: $t = <$t>::INFINITY;
            pub const NEG_INFINITY: $t = <$t>::NEG_INFINITY;

            pub mod consts {
                pub const PI: $t = 3.141592653589793;
                pub const TAU: $t = 6.283185307179586;
                pub const E: $t = 2.718281828459045;
                pub const SQRT_2: $t = 1.4142135623730951;
                pub const LN_2: $t = 0.6931471805599453;
                pub const LN_10: $t = 2.302585092994046;
                pub const LOG2_E: $t = 1.4426950408889634;
                pub const LOG10_E: $t = 0.4342944819032518;
                pub const FRAC_PI_2: $t = 1.5707963267948966;
                pub const FRAC_PI_3: $t = 1.0471975511965979;
                pub const FRAC_PI_4: $t = 0.7853981633974483;
                pub const FRAC_PI_6: $t = 0.5235987755982989;
                pub const FRAC_1_PI: $t = 0.3183098861837907;
                pub const FRAC_1_SQRT_2: $t = 0.7071067811865476;
            }
        }
    };
}
