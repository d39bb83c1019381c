//! The console that Windows opens for a program that is started from Explorer.
//!
//! breadbin is a console program, so that a shell waits for its commands and sees their output and status.

#![allow(unsafe_code, reason = "the standard library has no way to leave a console")]

use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

/// Closes the console if it was opened for this process alone, and returns whether it was.
pub(super) fn close_if_own() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the list is as long as stated. The standard streams look their handles up for each write, and so hold
    // none that this closes.
    unsafe { GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) == 1 && FreeConsole() != 0 }
}
