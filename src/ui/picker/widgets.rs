//! What goes around a picker: its sidebar, fields and questions, and the passing of the focus between them.

use egui::{
    Align2, Color32, FocusDirection, FontId, Id, Key, Modifiers, Response, Ui, UiBuilder, Vec2, WidgetInfo,
    accesskit::Role, vec2,
};

use crate::ui::{form, theme};

/// Takes one press of a key, so that neither egui's focus nor another widget follows it.
pub(in crate::ui) fn take_key(ui: &Ui, wanted: Key) -> bool {
    let is_wanted = |event: &egui::Event| matches!(event, egui::Event::Key { key, pressed: true, modifiers: Modifiers::NONE, .. } if *key == wanted);
    let taken = ui.input_mut(|input| input.events.iter().position(is_wanted).map(|place| input.events.remove(place)));
    if taken.is_some() {
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        ui.ctx().request_repaint();
    }
    taken.is_some()
}

/// Whether something other than a space has just been typed.
pub(in crate::ui) fn is_typing(ui: &Ui) -> bool {
    let is_word = |event: &egui::Event| matches!(event, egui::Event::Text(text) if !text.trim().is_empty());
    ui.input(|input| input.events.iter().any(is_word))
}

pub(in crate::ui) fn focus(ui: &Ui, id: Id) {
    ui.memory_mut(|memory| memory.request_focus(id));
}

/// So that the focus is always somewhere.
pub(in crate::ui) fn focus_if_free(ui: &Ui, id: Id) {
    if ui.memory(|memory| memory.focused().is_none() && memory.allows_interaction(ui.layer_id())) {
        focus(ui, id);
    }
}

/// One line of text, cut short to a width, from its top left corner.
pub(in crate::ui) fn paint_line(ui: &Ui, corner: egui::Pos2, width: f32, text: &str, size: f32, colour: Color32) {
    let mut job = egui::text::LayoutJob::simple_singleline(text.into(), FontId::proportional(size), colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width);
    ui.painter().galley(corner, ui.painter().layout_job(job), colour);
}

/// Splits the room into a scrolling column of buttons, and the rest.
pub(in crate::ui) fn split_off_sidebar(ui: &mut Ui) -> (Ui, Ui) {
    let room = ui.available_rect_before_wrap();
    ui.advance_cursor_after_rect(room);
    let (side, main) = room.split_left_right_at_x(room.left() + (room.width() * 0.3).min(176.0));
    let mut child = |name, rect| ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));
    (child("sidebar", side.with_max_x(side.right() - 10.0)), child("main", main))
}

/// A button as wide as the sidebar. The right arrow leads from it to `main`.
pub(in crate::ui) fn sidebar_button(ui: &mut Ui, text: &str, remark: &str, is_on: bool, main: Id) -> Response {
    let button = egui::Button::selectable(is_on, text).shortcut_text(remark).truncate();
    let response = form::kept_in_view(ui.add(button.min_size(vec2(ui.available_width(), 28.0))));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, text));
    if response.has_focus() {
        let stroke = egui::Stroke::new(1.5, theme::ACCENT);
        ui.painter().rect_stroke(response.rect, 5, stroke, egui::StrokeKind::Inside);
        if take_key(ui, Key::ArrowRight) {
            focus(ui, main);
        }
    }
    end_enter_at(ui, response)
}

/// A line to type in, which the up and down arrows leave.
pub(in crate::ui) fn text_field(ui: &mut Ui, id: Id, text: &mut String, hint: &str, width: f32) -> Response {
    let filter = egui::EventFilter { horizontal_arrows: !text.is_empty(), ..Default::default() };
    let field = egui::TextEdit::singleline(text).id(id).hint_text(hint).event_filter(filter);
    ui.add_sized(vec2(width, 28.0), field.margin(vec2(8.0, 4.0)).align(Align2::LEFT_CENTER))
}

/// A question over a panel. Gives what `contents` gives, or `None` if the user has backed out.
pub(in crate::ui) fn ask<T>(ui: &Ui, name: &str, width: f32, contents: impl FnOnce(&mut Ui) -> T) -> Option<T> {
    let width = width.min(ui.ctx().content_rect().width() - 60.0);
    let modal = egui::Modal::new(Id::unique(name)).frame(theme::card().inner_margin(18));
    let response = modal.show(ui.ctx(), |ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = 8.0;
        contents(ui)
    });
    (!response.should_close()).then_some(response.inner)
}

pub(in crate::ui) const ANSWER_SIZE: Vec2 = vec2(96.0, 32.0);

/// A button of a question. The usual answer has the focus at first.
pub(in crate::ui) fn answer(ui: &mut Ui, text: &str, is_usual: bool) -> Response {
    sized_button(ui, text, is_usual, ANSWER_SIZE)
}

/// The same, for answers that stand one below the other.
pub(in crate::ui) fn large_button(ui: &mut Ui, text: &str, is_usual: bool) -> Response {
    sized_button(ui, text, is_usual, vec2(ui.available_width().min(280.0), 38.0))
}

fn sized_button(ui: &mut Ui, text: &str, is_usual: bool, size: Vec2) -> Response {
    let button = egui::Button::new((egui::Atom::grow(), text, egui::Atom::grow())).min_size(size);
    let response = form::kept_in_view(ui.add(button));
    if is_usual {
        focus_if_free(ui, response.id);
    }
    end_enter_at(ui, response)
}

/// A button may move the focus, and whatever gets it must not see the same Enter.
fn end_enter_at(ui: &Ui, button: Response) -> Response {
    if button.clicked() {
        take_key(ui, Key::Enter);
    }
    button
}
