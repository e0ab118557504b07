/** Types that safe code may hand to an API, and whose impls panic or lie. */
import type { Ty } from "../../semantics/types/ty.ts";
import { INTS } from "../../semantics/types/make.ts";
import { stdType } from "../generate/types/shapes.ts";

export interface Adversary {
  readonly name: string;
  /** It is of use only where one of these traits is a bound. Without any, it always is. */
  readonly traits: readonly string[];
  /** It can be what a container holds, whatever else is asked of that. */
  readonly isElement?: boolean;
  readonly panics?: boolean;
  /** What it derives, as far as the API asks for it. */
  readonly derives: readonly string[];
  /** Its type arguments, given a type that the bound is about. */
  readonly argumentsFor?: (item: Ty) => Ty[];
  /** The struct, then its impls. */
  readonly text: string;
}

/** It runs a closure from its `Drop`, `Clone`, `Hash` or `Ord`, so that the API is entered again. */
export const CALLS_BACK = "CallsBack";

const COMPARISONS = ["PartialEq", "Eq", "PartialOrd", "Ord"];
const VALUE = ["Clone", "Default", ...COMPARISONS, "Hash"];
const ITERATION = ["Iterator", "IntoIterator", "ExactSizeIterator", "DoubleEndedIterator"];

const allBut = (...own: string[]): string[] => VALUE.filter((name) => !own.includes(name));

function comparing(name: string, order: string): string {
  return `
    impl Ord for ${name} {
        fn cmp(&self, other: &Self) -> std::cmp::Ordering { ${order} }
    }
    impl PartialOrd for ${name} {
        fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> { Some(self.cmp(other)) }
    }
    impl PartialEq for ${name} {
        fn eq(&self, other: &Self) -> bool { self.cmp(other).is_eq() }
    }
    impl Eq for ${name} {}`;
}

/** It is its first value as often as the cell says, and then its second. */
function fickle(name: string, generics: string, type: string, impls: string): string {
  return `
    struct ${name}${generics}(${type}, ${type}, std::cell::Cell<u8>);
    impl${generics} ${name}${generics} {
        fn now(&self) -> &${type} {
            let left = self.2.replace(self.2.get().saturating_sub(1));
            if left > 0 { &self.0 } else { &self.1 }
        }
    }
    ${impls}`;
}

export const ADVERSARIES: readonly Adversary[] = [
  {
    name: "Aligned",
    traits: [],
    isElement: true,
    derives: ["Copy", ...VALUE],
    text: "#[repr(align(64))] struct Aligned(u8);",
  },
  {
    name: "PanicsOnDrop",
    traits: [],
    isElement: true,
    panics: true,
    derives: VALUE,
    text: `
      struct PanicsOnDrop(Box<bool>);
      impl Drop for PanicsOnDrop {
          fn drop(&mut self) { if *self.0 && !std::thread::panicking() { panic!() } }
      }`,
  },
  {
    name: "PanicsOnClone",
    traits: ["Clone", "ToOwned"],
    isElement: true,
    panics: true,
    derives: allBut("Clone", "Hash"),
    text: `
      struct PanicsOnClone(Box<std::cell::Cell<u8>>);
      impl Clone for PanicsOnClone {
          fn clone(&self) -> Self {
              self.0.set(self.0.get().checked_sub(1).unwrap());
              PanicsOnClone(self.0.clone())
          }
      }`,
  },
  {
    name: "PanicsOnDefault",
    traits: ["Default"],
    isElement: true,
    panics: true,
    derives: allBut("Default"),
    text: `
      struct PanicsOnDefault(Box<u8>);
      impl Default for PanicsOnDefault {
          fn default() -> Self { panic!() }
      }`,
  },
  {
    name: "PanicsOnCompare",
    traits: COMPARISONS,
    isElement: true,
    panics: true,
    derives: allBut(...COMPARISONS),
    text: `struct PanicsOnCompare(Box<u8>);${comparing(
      "PanicsOnCompare",
      "assert!(*self.0 > 0 && *other.0 > 0); self.0.cmp(&other.0)",
    )}`,
  },
  {
    name: "LyingOrd",
    traits: COMPARISONS,
    isElement: true,
    derives: allBut(...COMPARISONS),
    text: `struct LyingOrd(Box<u8>);${comparing("LyingOrd", "(*self.0 ^ *other.0).cmp(&1)")}`,
  },
  {
    name: "FickleKey",
    traits: [...COMPARISONS, "Hash"],
    isElement: true,
    derives: ["Clone", "Default"],
    text: fickle(
      "FickleKey",
      "",
      "u8",
      `impl std::hash::Hash for FickleKey {
           fn hash<H: std::hash::Hasher>(&self, state: &mut H) { state.write_u8(*self.now()) }
       }${comparing("FickleKey", "self.now().cmp(other.now())")}`,
    ),
  },
  {
    name: CALLS_BACK,
    traits: [],
    isElement: true,
    derives: [],
    text: `
      struct CallsBack(std::cell::Cell<Option<Box<dyn FnOnce()>>>, Box<u8>);
      impl CallsBack {
          fn new(hook: impl FnOnce() + 'static) -> Self {
              CallsBack(std::cell::Cell::new(Some(Box::new(hook))), Box::new(1))
          }
          fn fire(&self) -> u8 {
              if let Some(hook) = self.0.take() { hook() }
              *self.1
          }
      }
      impl Drop for CallsBack {
          fn drop(&mut self) { self.fire(); }
      }
      impl Clone for CallsBack {
          fn clone(&self) -> Self { CallsBack(None.into(), Box::new(self.fire())) }
      }
      impl std::hash::Hash for CallsBack {
          fn hash<H: std::hash::Hasher>(&self, state: &mut H) { state.write_u8(self.fire()) }
      }
      impl std::fmt::Debug for CallsBack {
          fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result { write!(out, "{}", self.1) }
      }${comparing(CALLS_BACK, "self.fire().cmp(&other.fire())")}`,
  },
  {
    name: "LyingIter",
    traits: ITERATION,
    derives: ["Clone"],
    argumentsFor: (item) => [item],
    text: `
      struct LyingIter<T>(Vec<T>, usize);
      impl<T> Iterator for LyingIter<T> {
          type Item = T;
          fn next(&mut self) -> Option<T> { self.0.pop() }
          fn size_hint(&self) -> (usize, Option<usize>) { (self.1, Some(self.1)) }
      }
      impl<T> ExactSizeIterator for LyingIter<T> {}
      impl<T> DoubleEndedIterator for LyingIter<T> {
          fn next_back(&mut self) -> Option<T> { self.0.pop() }
      }`,
  },
  {
    name: "PanickingIter",
    traits: ITERATION,
    panics: true,
    derives: ["Clone"],
    argumentsFor: (item) => [item],
    text: `
      struct PanickingIter<T>(Vec<T>);
      impl<T> Iterator for PanickingIter<T> {
          type Item = T;
          fn next(&mut self) -> Option<T> { Some(self.0.pop().unwrap()) }
          fn size_hint(&self) -> (usize, Option<usize>) { (self.0.len() + 1, Some(self.0.len() + 1)) }
      }
      impl<T> ExactSizeIterator for PanickingIter<T> {}
      impl<T> DoubleEndedIterator for PanickingIter<T> {
          fn next_back(&mut self) -> Option<T> { self.next() }
      }`,
  },
  {
    name: "LyingReader",
    traits: ["Read"],
    derives: [],
    text: `
      struct LyingReader(usize);
      impl std::io::Read for LyingReader {
          fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> { Ok(std::mem::take(&mut self.0)) }
      }`,
  },
  {
    name: "NosyReader",
    traits: ["Read"],
    derives: [],
    text: `
      struct NosyReader;
      impl std::io::Read for NosyReader {
          fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
              println!("{:?} {:?}", buffer.first(), buffer.last());
              Ok(0)
          }
      }`,
  },
  {
    name: "LyingWriter",
    traits: ["Write"],
    derives: [],
    text: `
      struct LyingWriter(usize);
      impl std::io::Write for LyingWriter {
          fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
              println!("{:?} {:?}", bytes.first(), bytes.last());
              Ok(std::mem::take(&mut self.0))
          }
          fn flush(&mut self) -> std::io::Result<()> { Ok(()) }
      }`,
  },
  {
    name: "FickleSlice",
    traits: ["AsRef", "AsMut", "Borrow", "Deref", "DerefMut"],
    derives: ["Clone"],
    argumentsFor: (item) => [item],
    text: fickle(
      "FickleSlice",
      "<T>",
      "Vec<T>",
      `impl<T> AsRef<[T]> for FickleSlice<T> {
           fn as_ref(&self) -> &[T] { self.now() }
       }
       impl<T> AsMut<[T]> for FickleSlice<T> {
           fn as_mut(&mut self) -> &mut [T] { self }
       }
       impl<T> std::borrow::Borrow<[T]> for FickleSlice<T> {
           fn borrow(&self) -> &[T] { self.now() }
       }
       impl<T> std::ops::Deref for FickleSlice<T> {
           type Target = [T];
           fn deref(&self) -> &[T] { self.now() }
       }
       impl<T> std::ops::DerefMut for FickleSlice<T> {
           fn deref_mut(&mut self) -> &mut [T] {
               if std::ptr::eq(self.now(), &self.0) { &mut self.0 } else { &mut self.1 }
           }
       }`,
    ),
  },
  {
    name: "FickleText",
    traits: ["AsRef", "Borrow", "Deref", "Display", "ToString"],
    derives: ["Clone"],
    text: fickle(
      "FickleText",
      "",
      "String",
      `impl AsRef<str> for FickleText {
           fn as_ref(&self) -> &str { self.now() }
       }
       impl std::borrow::Borrow<str> for FickleText {
           fn borrow(&self) -> &str { self.now() }
       }
       impl std::ops::Deref for FickleText {
           type Target = str;
           fn deref(&self) -> &str { self.now() }
       }
       impl std::fmt::Display for FickleText {
           fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result { out.write_str(self.now()) }
       }`,
    ),
  },
  {
    name: "FickleIndex",
    traits: ["RangeBounds", "Into", "Borrow", "AsRef", "Deref"],
    derives: [],
    text: fickle(
      "FickleIndex",
      "",
      "usize",
      `impl std::ops::RangeBounds<usize> for FickleIndex {
           fn start_bound(&self) -> std::ops::Bound<&usize> { std::ops::Bound::Unbounded }
           fn end_bound(&self) -> std::ops::Bound<&usize> { std::ops::Bound::Excluded(self.now()) }
       }
       impl Clone for FickleIndex {
           fn clone(&self) -> Self { FickleIndex(*self.now(), self.1, 1.into()) }
       }
       impl From<FickleIndex> for usize {
           fn from(index: FickleIndex) -> usize { *index.now() }
       }
       impl std::borrow::Borrow<usize> for FickleIndex {
           fn borrow(&self) -> &usize { self.now() }
       }
       impl AsRef<usize> for FickleIndex {
           fn as_ref(&self) -> &usize { self.now() }
       }
       impl std::ops::Deref for FickleIndex {
           type Target = usize;
           fn deref(&self) -> &usize { self.now() }
       }`,
    ),
  },
  {
    name: "Inline",
    traits: ["Deref", "DerefMut", "AsRef", "AsMut"],
    derives: ["Clone"],
    argumentsFor: (item) => [item],
    text: `
      struct Inline<T>(T);
      impl<T> std::ops::Deref for Inline<T> {
          type Target = T;
          fn deref(&self) -> &T { &self.0 }
      }
      impl<T> std::ops::DerefMut for Inline<T> {
          fn deref_mut(&mut self) -> &mut T { &mut self.0 }
      }
      impl<T> AsRef<T> for Inline<T> {
          fn as_ref(&self) -> &T { &self.0 }
      }
      impl<T> AsMut<T> for Inline<T> {
          fn as_mut(&mut self) -> &mut T { &mut self.0 }
      }`,
  },
];

/** What std offers for a bound that the generator's stock does not meet. */
export function honestTypesFor(trait: string): Ty[] {
  switch (trait) {
    case "Hasher":
      return [stdType("hash::DefaultHasher")];
    case "BuildHasher":
      return [stdType("hash::RandomState")];
    case "RangeBounds":
      return ["Range", "RangeFrom", "RangeToInclusive"].map((name) =>
        stdType(`ops::${name}`, INTS.usize),
      );
    default:
      return [];
  }
}
