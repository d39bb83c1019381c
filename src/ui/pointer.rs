//! The host's mouse, as the paddles, mouse, pen or gun in a control port.
//!
//! A 1351 knows only how it moves, so the host's pointer would leave the window while the program's is far from the
//! edge. A click therefore captures the mouse, until the middle button, a panel or another window takes it back.

use egui::CursorIcon;
use winit::event::{MouseButton, WindowEvent};

use super::action::Action;
use super::notices::Topic;
use super::state::{Panel, State};
use crate::ControlPort;
use crate::devices::control_port::Controller;
use crate::emulator::pointing::Gesture;
use crate::emulator::thread::Command;
use crate::input::players::other_port;

#[derive(Default)]
pub(super) struct HostPointer {
    /// The window follows it, and clears it if the desktop refuses.
    pub is_captured: bool,
    /// A widget is under it, which gets the clicks.
    pub is_over_widget: bool,
    pub echo: Echo,
    buttons: [bool; 2],
    /// The port that the buttons are held in.
    port: Option<ControlPort>,
}

/// Under winit's grab, an X server sends each of the mouse's reports twice: once for the grab, and once as usual.
#[derive(Default)]
pub(super) enum Echo {
    #[default]
    Never,
    /// With the last report, until its double has come.
    Awaited(Option<[f32; 2]>),
}

impl Echo {
    fn is(&mut self, distance: [f32; 2]) -> bool {
        let Self::Awaited(last) = self else { return false };
        let is_echo = *last == Some(distance);
        *last = (!is_echo).then_some(distance);
        is_echo
    }
}

impl State {
    /// The port that the host's mouse works now. Of two, it is the first player's.
    pub fn pointed_port(&self) -> Option<(ControlPort, Controller)> {
        let first = self.input.players.first_port();
        let ports = [first, other_port(first)].map(|port| (port, self.machine.plugs.controller(port)));
        let is_playing = self.opened_panel.is_none() && !self.controls.keyboard.is_open() && !self.is_paused;
        ports.into_iter().find(|&(_, controller)| controller != Controller::Joystick && is_playing)
    }

    /// What the host's pointer looks like over the picture, if it works a device.
    pub fn pointer_icon(&self) -> Option<CursorIcon> {
        match self.pointed_port().filter(|_| self.pointer.is_captured || !self.pointer.is_over_widget)?.1 {
            Controller::LightPen | Controller::LightGun => Some(CursorIcon::Crosshair),
            _ => Some(CursorIcon::None),
        }
    }

    /// Lets go of a device that the mouse no longer works.
    pub fn follow_pointed_port(&mut self) -> Vec<Command> {
        let pointed = self.pointed_port();
        self.pointer.is_captured &= pointed.is_some_and(|(_, controller)| controller == Controller::Mouse);
        let port = pointed.map(|(port, _)| port);
        let Some(left) = std::mem::replace(&mut self.pointer.port, port).filter(|&left| Some(left) != port) else {
            return Vec::new();
        };
        self.pointer.buttons = [false; 2];
        [Gesture::Hold([false; 2]), Gesture::Leave].map(|gesture| Command::Point(left, gesture)).into()
    }

    pub fn point_by_event(&mut self, event: &WindowEvent) -> Option<Command> {
        let (port, controller) = self.pointed_port()?;
        let pointer = &mut self.pointer;
        let gesture = match *event {
            WindowEvent::CursorMoved { position, .. } if !pointer.is_captured => {
                Gesture::MoveTo(self.picture.placement?.in_frame(position.into()))
            }
            WindowEvent::CursorLeft { .. } => Gesture::Leave,
            WindowEvent::Focused(false) | WindowEvent::MouseInput { button: MouseButton::Middle, .. } => {
                (pointer.is_captured, pointer.buttons) = (false, [false; 2]);
                Gesture::Hold(pointer.buttons)
            }
            WindowEvent::MouseInput { state, button: button @ (MouseButton::Left | MouseButton::Right), .. } => {
                let is_down = state.is_pressed() && (pointer.is_captured || !pointer.is_over_widget);
                pointer.buttons[usize::from(button == MouseButton::Right)] = is_down;
                if is_down && controller == Controller::Mouse && !std::mem::replace(&mut pointer.is_captured, true) {
                    let key = Action::Toggle(Panel::Menu).shortcut();
                    self.notices.tell(Topic::Joysticks, format!("The middle button or {key} frees the mouse"));
                }
                Gesture::Hold(pointer.buttons)
            }
            _ => return None,
        };
        Some(Command::Point(port, gesture))
    }

    /// The mouse's own report of its movement, which goes on at the window's edge.
    pub fn point_by_motion(&mut self, distance: [f32; 2]) -> Option<Command> {
        let (port, _) = self.pointed_port().filter(|_| self.pointer.is_captured && !self.pointer.echo.is(distance))?;
        Some(Command::Point(port, Gesture::MoveBy(self.picture.placement?.distance_in_frame(distance))))
    }
}

#[cfg(test)]
mod tests {
    use winit::event::{DeviceId, ElementState};

    use super::*;
    use crate::video::{Area, Placement, Preset};

    fn gestures(commands: impl IntoIterator<Item = Command>) -> Vec<Gesture> {
        let gesture = |command| if let Command::Point(ControlPort::One, it) = command { it } else { panic!() };
        commands.into_iter().map(gesture).collect()
    }

    #[test]
    fn a_click_captures_a_mouse_until_a_panel_opens() {
        let (mut state, device_id) = (State::default(), DeviceId::dummy());
        state.picture.placement = Some(Placement::new(Area::sized(768, 544), [0, 0, 384, 272], &Preset::sharp().look));
        let moved = WindowEvent::CursorMoved { device_id, position: (192.0, 136.0).into() };
        let click = WindowEvent::MouseInput { device_id, state: ElementState::Pressed, button: MouseButton::Left };
        assert!(state.point_by_event(&moved).is_none());

        state.machine.plugs.port1 = Controller::Mouse;
        assert!(state.follow_pointed_port().is_empty() && state.point_by_motion([4.0, 2.0]).is_none());
        let by_events = [&moved, &click, &moved].map(|event| state.point_by_event(event));
        assert_eq!(
            gestures(by_events.into_iter().chain([state.point_by_motion([4.0, 2.0])]).flatten()),
            [Gesture::MoveTo([96.0, 68.0]), Gesture::Hold([true, false]), Gesture::MoveBy([2.0, 1.0])]
        );

        state.pointer.echo = Echo::Awaited(None);
        let reports = [2.0, 2.0, 2.0, 2.0, 6.0, 6.0].map(|x| state.point_by_motion([x, 0.0]));
        assert_eq!(gestures(reports.into_iter().flatten()), [1.0, 1.0, 3.0].map(|x| Gesture::MoveBy([x, 0.0])));

        state.opened_panel = Some(Panel::Menu);
        assert_eq!(gestures(state.follow_pointed_port()), [Gesture::Hold([false; 2]), Gesture::Leave]);
        assert!(!state.pointer.is_captured && state.point_by_event(&click).is_none());
    }
}
