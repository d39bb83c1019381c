//! Ends the [`App`] while the event loop still runs, since that writes whatever is not saved yet.
//!
//! When macOS quits a program, by Cmd+Q, the Dock or logging out, the process ends straight after `exiting`, and
//! `run_app` never returns.

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::window::WindowId;

use super::Event;
use super::app::App;
use crate::Error;

pub(super) enum LifeCycle {
    Running(Box<App>),
    Ended(Result<(), Error>),
}

impl LifeCycle {
    pub fn finish(self) -> Result<(), Error> {
        match self {
            Self::Running(app) => app.finish(),
            Self::Ended(outcome) => outcome,
        }
    }

    fn if_running(&mut self, work: impl FnOnce(&mut App)) {
        if let Self::Running(app) = self {
            work(app);
        }
    }
}

impl ApplicationHandler<Event> for LifeCycle {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.if_running(|app| app.resumed(event_loop));
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: Event) {
        self.if_running(|app| app.user_event(event_loop, event));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        self.if_running(|app| app.window_event(event_loop, window, event));
    }

    fn device_event(&mut self, event_loop: &ActiveEventLoop, device: DeviceId, event: DeviceEvent) {
        self.if_running(|app| app.device_event(event_loop, device, event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.if_running(|app| app.about_to_wait(event_loop));
    }

    fn exiting(&mut self, event_loop: &ActiveEventLoop) {
        self.if_running(|app| app.exiting(event_loop));
        *self = Self::Ended(std::mem::replace(self, Self::Ended(Ok(()))).finish());
    }
}
