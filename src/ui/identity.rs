//! How the desktop knows the window: by its icon, and by the name of its entry in `assets/desktop`.

use std::io::Cursor;

use winit::window::{Icon, WindowAttributes};

pub(super) const NAME: &str = "breadbin";

/// Wayland takes the icon from the desktop entry, and macOS only from a bundle.
pub(super) fn window_attributes() -> WindowAttributes {
    let attributes = WindowAttributes::default().with_window_icon(icon());
    // winit keeps one name for both X11's class and Wayland's application id.
    #[cfg(all(unix, not(target_os = "macos")))]
    let attributes = winit::platform::x11::WindowAttributesExtX11::with_name(attributes, NAME, NAME);
    #[cfg(windows)]
    let attributes = winit::platform::windows::WindowAttributesExtWindows::with_taskbar_icon(attributes, icon());
    attributes
}

fn icon() -> Option<Icon> {
    let file = include_bytes!("../../assets/desktop/breadbin.png");
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let picture = reader.next_frame(&mut pixels).ok()?;
    Icon::from_rgba(pixels, picture.width, picture.height).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_window_has_an_icon_and_the_name_of_its_desktop_entry() {
        assert!(window_attributes().window_icon.is_some());
        let entry = include_str!("../../assets/desktop/breadbin.desktop");
        assert!(entry.lines().any(|line| line.strip_prefix("StartupWMClass=") == Some(NAME)));
    }
}
