//! A random series whose start may be drawn once, for any number of readers.

use std::sync::Arc;

/// An endless series of random items.
pub trait Series: Clone {
    type Item: Clone + Default;

    /// Replaces `item` with the next one.
    fn draw(&mut self, item: &mut Self::Item);
}

/// A place in a series. A clone shares what is recorded, and gives the same items however many those are.
#[derive(Clone)]
pub struct Tape<S: Series> {
    current: Arc<S::Item>,
    recorded: Arc<[Arc<S::Item>]>,
    played: usize,
    /// The series, past what is recorded.
    rest: S,
}

impl<S: Series> Tape<S> {
    /// Records the first `count` items, which may be none. It stands before the first.
    pub fn new(mut series: S, count: usize) -> Self {
        let record = |_| {
            let mut item = Arc::default();
            series.draw(Arc::make_mut(&mut item));
            item
        };
        Self { current: Arc::default(), recorded: (0..count).map(record).collect(), played: 0, rest: series }
    }

    /// Moves on to the next item.
    pub fn advance(&mut self) {
        match self.recorded.get(self.played) {
            Some(item) => self.current = item.clone(),
            None => self.rest.draw(Arc::make_mut(&mut self.current)),
        }
        self.played += 1;
    }

    /// The item at which it stands.
    #[inline(always)]
    pub fn current(&self) -> &S::Item {
        &self.current
    }
}
