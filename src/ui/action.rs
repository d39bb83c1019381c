//! What the user can ask for, and the shortcuts that ask for it.

use winit::keyboard::{Key as Legend, KeyCode, ModifiersState, NamedKey};

use super::picture::Screenshot;
use super::picture_files::PictureAction;
use super::state::Panel;
use super::time_session::Travel;
use crate::emulator::handling::Handling;
use crate::emulator::recorder::Track;
use crate::input::latin_letter;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    /// Starts a file.
    Open(std::path::PathBuf),
    /// Goes some tabs on.
    TurnPage(i8),
    AskForPath(super::dialogs::Purpose),
    UsePath(super::dialogs::Purpose, std::path::PathBuf),
    ChooseFile,
    Handle(Handling),
    ListDisk(u8),
    WorkOnFile(u8, crate::emulator::disk_files::FileWork),
    ExportFile(Result<crate::dos::tools::File, crate::dos::Status>),
    SetOwnSettings(bool),
    RunWelcome,
    Paste,
    CopyScreen,
    ExportProgram,
    Reset,
    PowerCycle,
    EjectCartridge,
    TogglePause,
    ToggleWarp,
    /// Starts or stops recording.
    Record(Track),
    QuickSave,
    QuickLoad,
    StepFrame,
    /// Goes back in time, from `true` until `false`.
    Rewind(bool),
    Travel(Travel),
    SwapPorts,
    ToggleKeyJoystick,
    ToggleScreenKeyboard,
    Picture(PictureAction),
    ToggleFullscreen,
    ToggleInspector,
    OpenDebugger,
    Debug(crate::emulator::debugger::Request),
    Toggle(Panel),
    ClosePanel,
    Quit,
}

impl From<Handling> for Action {
    fn from(handling: Handling) -> Self {
        Self::Handle(handling)
    }
}

/// The C64 has no use for this key, so shortcuts take nothing from it. On macOS, Alt types symbols.
const COMMAND: (ModifiersState, &str) =
    if cfg!(target_os = "macos") { (ModifiersState::SUPER, "Cmd") } else { (ModifiersState::ALT, "Alt") };

#[derive(Clone, Copy, PartialEq)]
enum Shortcut {
    Alone(NamedKey),
    Command(char),
}

/// The menu shows an action's first shortcut.
const SHORTCUTS: &[(Shortcut, Action)] = &[
    (Shortcut::Command('o'), Action::ChooseFile),
    (Shortcut::Command('l'), Action::Toggle(Panel::Library)),
    (Shortcut::Command('d'), Action::Toggle(Panel::Media)),
    (Shortcut::Command('.'), Action::Handle(Handling::Step(1))),
    (Shortcut::Command(','), Action::Handle(Handling::Step(-1))),
    (Shortcut::Command('z'), Action::Handle(Handling::Freeze)),
    (Shortcut::Command('r'), Action::Reset),
    (Shortcut::Command('n'), Action::PowerCycle),
    (Shortcut::Command('v'), Action::Paste),
    (Shortcut::Command('c'), Action::CopyScreen),
    (Shortcut::Command('s'), Action::ExportProgram),
    (Shortcut::Command('e'), Action::EjectCartridge),
    (Shortcut::Command('p'), Action::TogglePause),
    (Shortcut::Alone(NamedKey::Pause), Action::TogglePause),
    (Shortcut::Command('w'), Action::ToggleWarp),
    (Shortcut::Command('x'), Action::QuickSave),
    (Shortcut::Command('y'), Action::QuickLoad),
    (Shortcut::Command('i'), Action::StepFrame),
    (Shortcut::Command('b'), Action::Rewind(true)),
    (Shortcut::Command('-'), Action::Travel(Travel::UndoLoad)),
    // macOS hides the program on Cmd+H.
    (Shortcut::Command(if cfg!(target_os = "macos") { '=' } else { 'h' }), Action::Travel(Travel::Continue)),
    (Shortcut::Command('0'), Action::Toggle(Panel::Time)),
    (Shortcut::Command('1'), Action::Travel(Travel::ChooseSlot(1))),
    (Shortcut::Command('2'), Action::Travel(Travel::ChooseSlot(2))),
    (Shortcut::Command('3'), Action::Travel(Travel::ChooseSlot(3))),
    (Shortcut::Command('4'), Action::Travel(Travel::ChooseSlot(4))),
    (Shortcut::Command('5'), Action::Travel(Travel::ChooseSlot(5))),
    (Shortcut::Command('6'), Action::Travel(Travel::ChooseSlot(6))),
    (Shortcut::Command('7'), Action::Travel(Travel::ChooseSlot(7))),
    (Shortcut::Command('8'), Action::Travel(Travel::ChooseSlot(8))),
    (Shortcut::Command('9'), Action::Travel(Travel::ChooseSlot(9))),
    (Shortcut::Command('a'), Action::Record(Track::Sound)),
    (Shortcut::Alone(NamedKey::F12), Action::Record(Track::Video)),
    (Shortcut::Command('j'), Action::SwapPorts),
    (Shortcut::Command('k'), Action::ToggleKeyJoystick),
    (Shortcut::Command('u'), Action::ToggleScreenKeyboard),
    (Shortcut::Command('t'), Action::Picture(PictureAction::NextPreset)),
    (Shortcut::Command('g'), Action::Picture(PictureAction::Take(Screenshot::AsSeen))),
    (Shortcut::Alone(NamedKey::F11), Action::ToggleFullscreen),
    (Shortcut::Command('f'), Action::ToggleFullscreen),
    (Shortcut::Command('\r'), Action::ToggleFullscreen),
    (Shortcut::Alone(NamedKey::F10), Action::Toggle(Panel::Menu)),
    (Shortcut::Command('m'), Action::Toggle(Panel::Menu)),
    (Shortcut::Command('/'), Action::ToggleInspector),
    (Shortcut::Alone(NamedKey::ScrollLock), Action::ToggleInspector),
    (Shortcut::Alone(NamedKey::F9), Action::Toggle(Panel::Keys)),
    (Shortcut::Command('q'), Action::Quit),
];

/// Whether keys that are pressed now are meant for breadbin or the desktop, and not for the machine.
pub(super) fn is_command(modifiers: ModifiersState) -> bool {
    modifiers.intersects(COMMAND.0 | ModifiersState::SUPER)
}

/// On macOS, a text field wants these keys with Cmd: select all, copy, paste, cut and undo.
pub(super) fn edits_text(legend: &Legend, modifiers: ModifiersState) -> bool {
    let is_editing_key = |text: &str| ["a", "c", "v", "x", "z"].iter().any(|key| text.eq_ignore_ascii_case(key));
    cfg!(target_os = "macos") && modifiers.super_key() && legend.to_text().is_some_and(is_editing_key)
}

impl Action {
    pub fn for_key(place: KeyCode, legend: &Legend, modifiers: ModifiersState) -> Option<Self> {
        let pressed = match legend {
            _ if modifiers.contains(COMMAND.0) => {
                let printed = legend.to_text()?.chars().next().filter(char::is_ascii);
                Shortcut::Command(printed.or(latin_letter(place))?.to_ascii_lowercase())
            }
            Legend::Named(name) => Shortcut::Alone(*name),
            _ => return None,
        };
        SHORTCUTS.iter().find(|(shortcut, _)| *shortcut == pressed).map(|(_, action)| action.clone())
    }

    /// The shortcut as it is shown, or nothing if there is none.
    pub fn shortcut(&self) -> String {
        match SHORTCUTS.iter().find(|(_, action)| action == self) {
            Some((Shortcut::Alone(name), _)) => format!("{name:?}"),
            Some((Shortcut::Command(letter), _)) => format!("{}+{}", COMMAND.1, letter.to_ascii_uppercase()),
            None => String::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_is_a_shortcut_only_with_the_command_key_and_in_any_alphabet() {
        let action = |text: &str, modifiers| Action::for_key(KeyCode::KeyP, &Legend::Character(text.into()), modifiers);
        assert_eq!(action("p", ModifiersState::CONTROL), None);
        assert_eq!(["p", "P", "з"].map(|text| action(text, COMMAND.0)), [const { Some(Action::TogglePause) }; 3]);
        assert_eq!(action("r", COMMAND.0), Some(Action::Reset));
    }
}
