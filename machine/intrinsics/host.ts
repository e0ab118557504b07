/** The pure functions that the library declares `#[intrinsic]` beside their users. */
import {
  addressText,
  durationText,
  floatFromText,
  floatFunction,
  floatText,
  fusedMultiplyAdd,
  integerFromText,
  integerPower,
  integerSqrt,
  integerText,
} from "./host-number.ts";
import { expectedLength, padNumber, padText, templatePiece, unpackSpec } from "./host-spec.ts";
import {
  charHas,
  findText,
  lossyText,
  mixBytes,
  quotedText,
  slicingError,
  utf8Prefix,
} from "./host-text.ts";

export type HostValue = bigint | number | boolean | string | Uint8Array | readonly HostValue[];

/** The machine passes arguments as the Rust declaration has them. */
export const HOST: Readonly<Record<string, (...args: never[]) => HostValue>> = {
  template_piece: templatePiece,
  expected_len: expectedLength,
  is_plain_text: (template: string) => !/[{}]/.test(template),
  pad_text: (text: string, spec: bigint) => padText(text, unpackSpec(spec)),
  pad_number: (negative: boolean, prefix: string, digits: string, spec: bigint) =>
    padNumber(negative, prefix, digits, unpackSpec(spec)),
  signed_text: integerText,
  unsigned_text: integerText,
  float_text: floatText,
  address_text: addressText,
  duration_text: durationText,
  quoted_text: quotedText,
  integer_from_text: integerFromText,
  float_from_text: floatFromText,
  integer_power: integerPower,
  integer_sqrt: integerSqrt,
  float_function: floatFunction,
  fused_multiply_add: fusedMultiplyAdd,
  char_has: charHas,
  change_case: (text: string, upper: boolean) => (upper ? text.toUpperCase() : text.toLowerCase()),
  find_text: findText,
  slicing_error: slicingError,
  utf8_prefix: utf8Prefix,
  lossy_text: lossyText,
  mix_bytes: mixBytes,
};
