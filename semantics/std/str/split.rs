use super::pattern::{CharPattern, Pattern};
use crate::iter::FusedIterator;
use crate::marker::PhantomData;

/// Finds the matches between `front` and `back`, and cuts the text from `start` to `end` at them.
#[derive(Clone)]
#[own_layout]
struct Searcher<'a, P> {
    text: &'a str,
    pattern: P,
    front: usize,
    back: usize,
    searched: bool,
    start: usize,
    end: usize,
    finished: bool,
    /// std's searcher is an associated type of the pattern, which makes it invariant.
    invariant: PhantomData<fn(&'a ()) -> &'a ()>,
}

impl<'a, P: Pattern> Searcher<'a, P> {
    fn new(text: &'a str, pattern: P) -> Self {
        let len = text.len();
        Searcher {
            text,
            pattern,
            front: 0,
            back: len,
            searched: false,
            start: 0,
            end: len,
            finished: false,
            invariant: PhantomData,
        }
    }

    fn next_match(&mut self) -> Option<(usize, usize)> {
        if self.searched {
            return None;
        }
        let (base, rest) = (self.front, self.text.part(self.front, self.back));
        let (start, end) = self.pattern.first_match(rest)?;
        self.searched = rest.is_empty();
        // After an empty match the search goes on one character later.
        self.front += if start == end { rest.ceil_char_boundary(1) } else { end };
        Some((base + start, base + end))
    }

    fn next_match_back(&mut self) -> Option<(usize, usize)> {
        if self.searched {
            return None;
        }
        let (base, rest) = (self.front, self.text.part(self.front, self.back));
        let (start, end) = self.pattern.last_match(rest)?;
        self.searched = rest.is_empty();
        self.back = base
            + if start == end { rest.floor_char_boundary(end.saturating_sub(1)) } else { start };
        Some((base + start, base + end))
    }

    fn found(&self, (start, end): (usize, usize)) -> (usize, &'a str) {
        (start, self.text.part(start, end))
    }

    fn remainder(&mut self) -> Option<&'a str> {
        if self.finished {
            return None;
        }
        (self.finished, self.searched) = (true, true);
        Some(self.text.part(self.start, self.end))
    }

    fn next_piece(&mut self, inclusive: bool) -> Option<&'a str> {
        let Some((start, end)) = self.next_match() else { return self.remainder() };
        let piece = self.text.part(self.start, if inclusive { end } else { start });
        self.start = end;
        Some(piece)
    }

    fn next_piece_back(&mut self, inclusive: bool) -> Option<&'a str> {
        let Some((start, end)) = self.next_match_back() else { return self.remainder() };
        let piece = self.text.part(end, self.end);
        self.end = if inclusive { end } else { start };
        Some(piece)
    }
}

/// Pieces, without the empty one that follows a last separator.
#[derive(Clone)]
struct Terminated<'a, P> {
    searcher: Searcher<'a, P>,
    inclusive: bool,
    has_last: bool,
}

impl<'a, P: Pattern> Terminated<'a, P> {
    fn new(text: &'a str, pattern: P, inclusive: bool) -> Self {
        Terminated { searcher: Searcher::new(text, pattern), inclusive, has_last: true }
    }
    fn next_piece(&mut self) -> Option<&'a str> {
        let piece = self.searcher.next_piece(self.inclusive)?;
        if self.has_last && self.searcher.finished && piece.is_empty() {
            None
        } else {
            Some(piece)
        }
    }
    fn next_piece_back(&mut self) -> Option<&'a str> {
        let piece = self.searcher.next_piece_back(self.inclusive)?;
        if crate::mem::take(&mut self.has_last) && piece.is_empty() {
            self.next_piece_back()
        } else {
            Some(piece)
        }
    }
}

macro_rules! search_iterator {
    ($Iter:ident($State:ty) => $Item:ty, |$state:ident| $next:expr $(, $next_back:expr)?) => {
        #[derive(Clone)]
        pub struct $Iter<'a, P: Pattern>($State);

        impl<'a, P: Pattern> Iterator for $Iter<'a, P> {
            type Item = $Item;
            fn next(&mut self) -> Option<$Item> {
                let $state = &mut self.0;
                $next
            }
        }

        impl<'a, P: Pattern> FusedIterator for $Iter<'a, P> {}
        debug_unmodelled!([P: Pattern] $Iter<'_, P>);

        $(impl<'a, P: CharPattern> DoubleEndedIterator for $Iter<'a, P> {
            fn next_back(&mut self) -> Option<$Item> {
                let $state = &mut self.0;
                $next_back
            }
        })?
    };
}

search_iterator!(Split(Searcher<'a, P>) => &'a str,
    |searcher| searcher.next_piece(false), searcher.next_piece_back(false));
search_iterator!(RSplit(Searcher<'a, P>) => &'a str,
    |searcher| searcher.next_piece_back(false), searcher.next_piece(false));
search_iterator!(SplitTerminator(Terminated<'a, P>) => &'a str,
    |pieces| pieces.next_piece(), pieces.next_piece_back());
search_iterator!(SplitInclusive(Terminated<'a, P>) => &'a str,
    |pieces| pieces.next_piece(), pieces.next_piece_back());
search_iterator!(MatchIndices(Searcher<'a, P>) => (usize, &'a str),
    |searcher| searcher.next_match().map(|at| searcher.found(at)),
    searcher.next_match_back().map(|at| searcher.found(at)));
search_iterator!(Matches(MatchIndices<'a, P>) => &'a str,
    |matches| Some(matches.next()?.1), Some(matches.next_back()?.1));
search_iterator!(SplitN((Searcher<'a, P>, usize)) => &'a str, |state| {
    state.1 = state.1.checked_sub(1)?;
    if state.1 == 0 { state.0.remainder() } else { state.0.next_piece(false) }
});
search_iterator!(RSplitN((Searcher<'a, P>, usize)) => &'a str, |state| {
    state.1 = state.1.checked_sub(1)?;
    if state.1 == 0 { state.0.remainder() } else { state.0.next_piece_back(false) }
});

impl str {
    pub fn split<P: Pattern>(&self, pat: P) -> Split<'_, P> {
        Split(Searcher::new(self, pat))
    }
    pub fn rsplit<P: Pattern>(&self, pat: P) -> RSplit<'_, P> {
        RSplit(Searcher::new(self, pat))
    }
    pub fn splitn<P: Pattern>(&self, n: usize, pat: P) -> SplitN<'_, P> {
        SplitN((Searcher::new(self, pat), n))
    }
    pub fn rsplitn<P: Pattern>(&self, n: usize, pat: P) -> RSplitN<'_, P> {
        RSplitN((Searcher::new(self, pat), n))
    }
    pub fn split_terminator<P: Pattern>(&self, pat: P) -> SplitTerminator<'_, P> {
        SplitTerminator(Terminated::new(self, pat, false))
    }
    pub fn split_inclusive<P: Pattern>(&self, pat: P) -> SplitInclusive<'_, P> {
        SplitInclusive(Terminated::new(self, pat, true))
    }
    pub fn matches<P: Pattern>(&self, pat: P) -> Matches<'_, P> {
        Matches(self.match_indices(pat))
    }
    pub fn match_indices<P: Pattern>(&self, pat: P) -> MatchIndices<'_, P> {
        MatchIndices(Searcher::new(self, pat))
    }
}
