use super::primitives::{self, DISCONNECTED, DONE, FOREVER};
use crate::error::Error;
use crate::fmt::{self, Debug, Display, Formatter};
use crate::marker::PhantomData;
use crate::mem::ManuallyDrop;
use crate::panic::{RefUnwindSafe, UnwindSafe};
use crate::ptr;
use crate::time::Duration;

/// One end of a channel of the machine's. Messages make it invariant in `T`.
struct End<T> {
    channel: usize,
    /// Whether the channel has no buffer.
    rendezvous: bool,
    messages: PhantomData<*mut T>,
}

unsafe impl<T: Send> Send for End<T> {}
unsafe impl<T: Send> Sync for End<T> {}
impl<T> UnwindSafe for End<T> {}
impl<T> RefUnwindSafe for End<T> {}

impl<T> End<T> {
    fn new(channel: usize, rendezvous: bool) -> End<T> {
        End { channel, rendezvous, messages: PhantomData }
    }
}

struct Sending<T>(End<T>);

impl<T> Sending<T> {
    fn send(&self, value: T, block: bool) -> Result<(), TrySendError<T>> {
        let value = ManuallyDrop::new(value);
        let mut status =
            primitives::channel_send(self.0.channel, unsafe { ptr::read(&raw const value) }, block);
        if self.0.rendezvous && status == DONE {
            status = primitives::channel_hand_over(self.0.channel);
        }
        match status {
            DONE => Ok(()),
            DISCONNECTED => Err(TrySendError::Disconnected(ManuallyDrop::into_inner(value))),
            _ => Err(TrySendError::Full(ManuallyDrop::into_inner(value))),
        }
    }

    fn send_blocking(&self, value: T) -> Result<(), SendError<T>> {
        match self.send(value, true) {
            Ok(()) => Ok(()),
            Err(TrySendError::Full(value) | TrySendError::Disconnected(value)) => {
                Err(SendError(value))
            }
        }
    }

    fn another(&self) -> Sending<T> {
        primitives::channel_count_senders(self.0.channel, 1);
        Sending(End::new(self.0.channel, self.0.rendezvous))
    }
}

impl<T> Drop for Sending<T> {
    fn drop(&mut self) {
        primitives::channel_count_senders(self.0.channel, -1)
    }
}

pub struct Sender<T>(Sending<T>);
pub struct SyncSender<T>(Sending<T>);
pub struct Receiver<T>(Receiving<T>);
struct Receiving<T>(End<T>);

impl<T> !Sync for Receiver<T> {}

pub fn channel<T>() -> (Sender<T>, Receiver<T>) {
    let channel = primitives::channel_new(usize::MAX);
    (Sender(Sending(End::new(channel, false))), Receiver(Receiving(End::new(channel, false))))
}

pub fn sync_channel<T>(bound: usize) -> (SyncSender<T>, Receiver<T>) {
    let channel = primitives::channel_new(bound);
    let end = || End::new(channel, bound == 0);
    (SyncSender(Sending(end())), Receiver(Receiving(end())))
}

impl<T> Sender<T> {
    pub fn send(&self, t: T) -> Result<(), SendError<T>> {
        self.0.send_blocking(t)
    }
}

impl<T> SyncSender<T> {
    pub fn send(&self, t: T) -> Result<(), SendError<T>> {
        self.0.send_blocking(t)
    }

    pub fn try_send(&self, t: T) -> Result<(), TrySendError<T>> {
        if self.0 .0.rendezvous {
            crate::intrinsics::unsupported("`try_send` on a channel without a buffer");
        }
        self.0.send(t, false)
    }
}

impl<T> Clone for Sender<T> {
    fn clone(&self) -> Sender<T> {
        Sender(self.0.another())
    }
}

impl<T> Clone for SyncSender<T> {
    fn clone(&self) -> SyncSender<T> {
        SyncSender(self.0.another())
    }
}

impl<T> Receiver<T> {
    fn receive<E>(&self, timeout: f64, empty: E, disconnected: E) -> Result<T, E> {
        match primitives::channel_receive(self.0 .0.channel, timeout) {
            DONE => Ok(primitives::channel_delivered()),
            DISCONNECTED => Err(disconnected),
            _ => Err(empty),
        }
    }

    pub fn recv(&self) -> Result<T, RecvError> {
        self.receive(FOREVER, RecvError, RecvError)
    }
    pub fn try_recv(&self) -> Result<T, TryRecvError> {
        self.receive(0.0, TryRecvError::Empty, TryRecvError::Disconnected)
    }

    pub fn recv_timeout(&self, timeout: Duration) -> Result<T, RecvTimeoutError> {
        self.receive(
            timeout.as_secs_f64(),
            RecvTimeoutError::Timeout,
            RecvTimeoutError::Disconnected,
        )
    }

    pub fn iter(&self) -> Iter<'_, T> {
        Iter { rx: self }
    }
    pub fn try_iter(&self) -> TryIter<'_, T> {
        TryIter { rx: self }
    }
}

impl<T> Drop for Receiving<T> {
    fn drop(&mut self) {
        primitives::channel_close(self.0.channel);
        while primitives::channel_discard(self.0.channel) {
            drop(primitives::channel_delivered::<T>());
        }
    }
}

#[derive(Debug)]
pub struct Iter<'a, T: 'a> {
    rx: &'a Receiver<T>,
}
#[derive(Debug)]
pub struct TryIter<'a, T: 'a> {
    rx: &'a Receiver<T>,
}
#[derive(Debug)]
pub struct IntoIter<T> {
    rx: Receiver<T>,
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.rx.recv().ok()
    }
}

impl<'a, T> Iterator for TryIter<'a, T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.rx.try_recv().ok()
    }
}

impl<T> Iterator for IntoIter<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.rx.recv().ok()
    }
}

into_iterator!(['a, T] &'a Receiver<T> => Iter<'a, T>, T, iter);

impl<T> IntoIterator for Receiver<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { rx: self }
    }
}

#[derive(PartialEq, Eq, Clone, Copy)]
pub struct SendError<T>(pub T);
#[derive(PartialEq, Eq, Clone, Copy)]
pub enum TrySendError<T> {
    Full(T),
    Disconnected(T),
}
#[derive(PartialEq, Eq, Clone, Copy, Debug)]
pub struct RecvError;
#[derive(PartialEq, Eq, Clone, Copy, Debug)]
pub enum TryRecvError {
    Empty,
    Disconnected,
}
#[derive(PartialEq, Eq, Clone, Copy, Debug)]
pub enum RecvTimeoutError {
    Timeout,
    Disconnected,
}

/// A formatting trait that prints one text for each pattern.
macro_rules! texts {
    ($Trait:ident for [$($T:ident)?] $t:ty { $($case:pat => $text:literal),* }) => {
        impl<$($T)?> $Trait for $t {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { f.pad(match self { $($case => $text),* }) }
        }
    };
}

texts!(Debug for [T] Sender<T> { _ => "Sender { .. }" });
texts!(Debug for [T] SyncSender<T> { _ => "SyncSender { .. }" });
texts!(Debug for [T] Receiver<T> { _ => "Receiver { .. }" });
texts!(Debug for [T] SendError<T> { _ => "SendError { .. }" });
texts!(Display for [T] SendError<T> { _ => "sending on a closed channel" });
texts!(Debug for [T] TrySendError<T> { TrySendError::Full(_) => "TrySendError::Full(..)", _ => "TrySendError::Disconnected(..)" });
texts!(Display for [T] TrySendError<T> { TrySendError::Full(_) => "sending on a full channel", _ => "sending on a closed channel" });
texts!(Display for [] RecvError { _ => "receiving on a closed channel" });
texts!(Display for [] TryRecvError { TryRecvError::Empty => "receiving on an empty channel", _ => "receiving on a closed channel" });
texts!(Display for [] RecvTimeoutError { RecvTimeoutError::Timeout => "timed out waiting on channel", _ => "channel is empty and sending half is closed" });

impl<T> Error for SendError<T> {}
impl<T> Error for TrySendError<T> {}
impl Error for RecvError {}
impl Error for TryRecvError {}
impl Error for RecvTimeoutError {}

impl<T> From<SendError<T>> for TrySendError<T> {
    fn from(error: SendError<T>) -> TrySendError<T> {
        TrySendError::Disconnected(error.0)
    }
}

impl From<RecvError> for TryRecvError {
    fn from(_: RecvError) -> TryRecvError {
        TryRecvError::Disconnected
    }
}

impl From<RecvError> for RecvTimeoutError {
    fn from(_: RecvError) -> RecvTimeoutError {
        RecvTimeoutError::Disconnected
    }
}
