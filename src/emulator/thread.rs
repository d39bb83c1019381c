//! The thread that owns the machine and runs it in real time.
//!
//! Commands come in over a channel, the newest frame goes out through a triple buffer and the sound through a ring,
//! so that it never waits for the window or the sound device, nor they for it.

mod messages;
mod runner;
mod view;

use std::io;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use super::keeper::Keeper;
use super::pacing::Beat;
use crate::Emulator;
pub(crate) use messages::{Command, Report, Speed};
use runner::Runner;
pub(crate) use view::Status;
use view::View;

/// The owner's end of the thread. Dropping it ends the thread.
pub(crate) struct EmulationThread {
    commands: Sender<Command>,
    views: triple_buffer::Output<View>,
    lock: triple_buffer::Input<Option<Beat>>,
    thread: Option<JoinHandle<()>>,
}

impl EmulationThread {
    /// Takes a machine, paused. `report` is called on the new thread and must not block.
    pub fn spawn(emulator: Emulator, keeper: Keeper, report: impl Fn(Report) + Send + 'static) -> io::Result<Self> {
        let (commands, inbox) = mpsc::channel();
        let (lock, followed_lock) = triple_buffer::triple_buffer(&None);
        let (outbox, views) = triple_buffer::triple_buffer(&View::of(&emulator));
        let runner = Runner::new(emulator, keeper, followed_lock, outbox, Box::new(report));
        let thread = thread::Builder::new().name("emulation".into()).spawn(move || runner.run(&inbox))?;
        Ok(Self { commands, views, lock, thread: Some(thread) })
    }

    pub fn send(&self, command: Command) {
        // If the thread has gone, `Report::Crashed` has said so.
        _ = self.commands.send(command);
    }

    /// A way for another thread to send commands.
    pub fn sender(&self) -> Sender<Command> {
        self.commands.clone()
    }

    /// Has the machine keep in step with a display, for as long as this is called at every draw.
    pub fn lock_to(&mut self, beat: Option<Beat>) {
        self.lock.write(beat);
    }

    /// The newest view.
    pub fn view(&mut self) -> &View {
        self.views.read()
    }
}

impl Drop for EmulationThread {
    fn drop(&mut self) {
        self.send(Command::Quit);
        _ = self.thread.take().map(JoinHandle::join);
    }
}
