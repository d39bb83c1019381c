//! The Library tab: filters on the left, and a grid of titles.

mod folders;
mod session;
#[cfg(test)]
mod tests;
mod tiles;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{
    Align, Button, Id, Key, Label, Layout, ProgressBar, RichText, ScrollArea, Sense, Ui, WidgetInfo, accesskit::Role,
    vec2,
};

use super::action::Action;
use super::dialogs::Purpose;
use super::notices::Topic;
use super::picker::{self, Pick, Picker};
use super::state::State;
use super::theme;
use crate::Computer;
use crate::library::{Catalogue, Change, Filter, Library, Progress, Title};
use crate::store::source::Kind;
pub(super) use folders::{DroppedFolder, show_dropped};
use tiles::{Textures, Tiles};

const FILTERS: [(Filter, &str); 13] = [
    (Filter::All, "All titles"),
    (Filter::Favourites, "Favourites"),
    (Filter::Recent, "Recent"),
    (Filter::Kind(Kind::Disk), "Disks"),
    (Filter::Kind(Kind::Tape), "Tapes"),
    (Filter::Kind(Kind::Cartridge), "Cartridges"),
    (Filter::Kind(Kind::Program), "Programs"),
    (Filter::Kind(Kind::Tune), "Tunes"),
    (Filter::Computer(Computer::C64), "C64"),
    (Filter::Computer(Computer::Vic20), "VIC-20"),
    (Filter::Computer(Computer::C16), "C16"),
    (Filter::Computer(Computer::Plus4), "Plus/4"),
    (Filter::Unreadable, "Unreadable"),
];

#[derive(Default)]
pub(super) struct LibraryPanel {
    pub library: Library,
    pub dropped: Option<DroppedFolder>,
    filter: Filter,
    search: String,
    selection: Selection,
    picker: Picker,
    textures: Textures,
    question: Option<Question>,
}

/// The titles that are shown. It is worked out again only when what it depends on has changed.
#[derive(Default)]
struct Selection {
    made_for: Option<(u64, Filter, String)>,
    catalogue: Arc<Catalogue>,
    places: Vec<usize>,
    /// For each of [`FILTERS`].
    counts: [usize; FILTERS.len()],
}

impl Selection {
    fn title(&self, index: usize) -> Option<&Title> {
        self.places.get(index).map(|&place| &self.catalogue.titles[place])
    }
}

/// What lies over the grid.
enum Question {
    Card(Title),
    Folders,
}

fn grid_id() -> Id {
    Id::unique("library grid")
}

fn search_id() -> Id {
    Id::unique("library search")
}

/// Takes in what the library's threads have found.
pub(super) fn catch_up(state: &mut State) {
    for error in state.library.library.catch_up() {
        state.notices.warn(Topic::Library, error);
    }
}

pub(super) fn show(ui: &mut Ui, state: &mut State, actions: &mut Vec<Action>) {
    catch_up(state);
    let panel = &mut state.library;
    if panel.library.choices().folders().next().is_none() {
        panel.question = None;
        return show_introduction(ui, actions);
    }
    panel.follow_typing(ui);
    panel.select();
    ui.add_space(4.0);
    let (mut sidebar, mut main) = picker::split_off_sidebar(ui);
    let shown = ScrollArea::vertical().show(&mut sidebar, |ui| panel.show_sidebar(ui, actions));
    panel.select();
    panel.show_progress(&mut main);
    panel.show_grid(&mut main, shown.inner, actions);

    let stays_open = match &panel.question {
        Some(Question::Card(title)) => show_card(ui, title, &mut panel.library, &mut panel.textures, actions),
        Some(Question::Folders) => folders::show(ui, &mut panel.library, actions),
        None => true,
    };
    panel.question.take_if(|_| !stays_open);
}

fn show_introduction(ui: &mut Ui, actions: &mut Vec<Action>) {
    ui.add_space(((ui.available_height() - 300.0) / 2.4).max(0.0));
    ScrollArea::vertical().show(ui, |ui| {
        ui.vertical_centered(|ui| {
            ui.set_max_width(ui.available_width().min(480.0));
            ui.spacing_mut().item_spacing.y = 10.0;
            ui.label(RichText::new("Where are your games?").size(28.0));
            ui.weak(
                "Show breadbin a folder with Commodore disks, tapes, cartridges, programs or tunes, zipped or not. \
                They appear here with a picture each, and a click starts one. Your files stay as they are.",
            );
            ui.add_space(8.0);
            let offers = [
                ("Add a folder…", Action::AskForPath(Purpose::LibraryFolder)),
                ("Open one file…", Action::ChooseFile),
                ("Run the welcome program", Action::RunWelcome),
            ];
            for (place, (text, action)) in offers.into_iter().enumerate() {
                let button = picker::large_button(ui, text, place == 0);
                if button.clicked() {
                    actions.push(action);
                }
            }
            ui.label(RichText::new("Close this to get to BASIC.").small().weak());
        })
    });
}

impl LibraryPanel {
    /// Typing anywhere searches, and Escape ends a search before it closes the panel.
    fn follow_typing(&mut self, ui: &Ui) {
        if self.question.is_some() {
            return;
        }
        let is_typing = picker::is_typing(ui) || ui.input(|input| input.key_pressed(Key::Backspace));
        if ui.memory(|memory| memory.has_focus(search_id())) {
            if picker::take_key(ui, Key::Enter) {
                picker::focus(ui, grid_id());
            }
        } else if is_typing {
            picker::focus(ui, search_id());
        }
        if !self.search.is_empty() && picker::take_key(ui, Key::Escape) {
            self.search.clear();
        }
    }

    fn select(&mut self) {
        let (revision, choices, catalogue) =
            (self.library.revision(), self.library.choices(), self.library.catalogue());
        let wanted = Some((revision, self.filter, self.search.clone()));
        let old = &self.selection;
        if old.made_for == wanted {
            return;
        }
        let is_same_query = old.made_for.as_ref().is_some_and(|it| (it.1, &it.2) == (self.filter, &self.search));
        let counts = match old.made_for {
            Some((made_at, ..)) if made_at == revision => old.counts,
            _ => FILTERS.map(|(filter, _)| catalogue.select(filter, "", choices).len()),
        };
        let places = catalogue.select(self.filter, &self.search, choices);
        if !is_same_query || self.filter == Filter::Recent {
            self.picker.go_to(0);
        } else if let Some(current) = old.title(self.picker.cursor).filter(|_| self.picker.cursor > 0) {
            // The cursor stays on its title while a scan brings in others.
            let is_current = |&place: &usize| catalogue.titles[place].path.as_os_str() == current.path.as_os_str();
            places.iter().position(is_current).into_iter().for_each(|index| self.picker.follow(index));
        }
        self.selection = Selection { made_for: wanted, catalogue: catalogue.clone(), places, counts };
    }

    /// Gives the button of the filter that is on.
    fn show_sidebar(&mut self, ui: &mut Ui, actions: &mut Vec<Action>) -> Id {
        picker::text_field(ui, search_id(), &mut self.search, "Search", ui.available_width());
        ui.add_space(6.0);
        let mut chosen = search_id();
        let counted = || FILTERS.into_iter().zip(self.selection.counts);
        let is_mixed = counted().filter(|&((it, _), count)| matches!(it, Filter::Computer(_)) && count > 0).count() > 1;
        for ((filter, name), count) in FILTERS.into_iter().zip(self.selection.counts) {
            let tells_apart = count > 0 && (is_mixed || !matches!(filter, Filter::Computer(_)));
            if tells_apart
                || filter == self.filter
                || matches!(filter, Filter::All | Filter::Favourites | Filter::Recent)
            {
                let button = picker::sidebar_button(ui, name, &count.to_string(), filter == self.filter, grid_id());
                if button.clicked() {
                    self.filter = filter;
                }
                if filter == self.filter {
                    chosen = button.id;
                }
            }
        }
        ui.separator();
        if picker::sidebar_button(ui, "Add a folder…", "", false, grid_id()).clicked() {
            actions.push(Action::AskForPath(Purpose::LibraryFolder));
        }
        let troubles = if self.library.catalogue().troubles.is_empty() { "" } else { "⚠" };
        if picker::sidebar_button(ui, "Folders", troubles, false, grid_id()).clicked() {
            self.question = Some(Question::Folders);
        }
        if picker::sidebar_button(ui, "Open one file…", "", false, grid_id()).clicked() {
            actions.push(Action::ChooseFile);
        }
        chosen
    }

    /// At the foot, so that the grid does not move when it comes and goes.
    fn show_progress(&self, ui: &mut Ui) {
        let (text, share) = match self.library.progress() {
            Some(Progress::Searching { files }) => (format!("Looking for files: {files} so far"), 0.0),
            Some(Progress::Reading { done, total }) => {
                (format!("Reading files: {done} of {total}"), done as f32 / total as f32)
            }
            None => return,
        };
        let room = ui.available_rect_before_wrap();
        let foot = egui::UiBuilder::new().max_rect(room.with_min_y(room.bottom() - 22.0));
        let mut foot = ui.new_child(foot.layout(Layout::left_to_right(Align::Center)));
        foot.add(ProgressBar::new(share).desired_width(room.width() / 3.0).desired_height(6.0));
        foot.add(Label::new(RichText::new(text).small().weak()).truncate());
        ui.set_max_height(room.height() - 26.0);
    }

    fn show_grid(&mut self, ui: &mut Ui, filter_button: Id, actions: &mut Vec<Action>) {
        picker::focus_if_free(ui, grid_id());
        if self.selection.places.is_empty() {
            // While a scan may yet bring titles, the focus waits for them.
            let room = ui.interact(ui.available_rect_before_wrap(), grid_id(), Sense::focusable_noninteractive());
            room.widget_info(|| WidgetInfo::labeled(Role::Label, true, "No titles"));
            if room.has_focus() && (self.library.progress().is_none() || picker::take_key(ui, Key::ArrowLeft)) {
                picker::focus(ui, filter_button);
            }
            ui.centered_and_justified(|ui| ui.weak(self.why_empty()));
            return;
        }
        let Self { library, selection, textures, picker, .. } = self;
        let pick = picker.show(ui, grid_id(), &mut Tiles { library, selection, textures });
        // The rows just outside the view are fetched too, so that scrolling meets no gaps.
        let view = picker.in_view.clone();
        let (below, above) = (view.end..view.end + view.len(), view.start.saturating_sub(view.len() / 2)..view.start);
        library.ask_for_pictures(view.chain(below).chain(above.rev()).filter_map(|index| selection.title(index)));
        textures.drop_unused();

        match pick {
            Some(Pick::LeftEdge) => picker::focus(ui, filter_button),
            Some(Pick::Clicked(index)) if let Some(title) = selection.title(index).filter(|it| it.id().is_some()) => {
                actions.push(Action::Open(title.path.clone()));
            }
            Some(Pick::Clicked(index) | Pick::RightClicked(index) | Pick::Entered(index)) => {
                self.question = selection.title(index).cloned().map(Question::Card);
            }
            None => {}
        }
    }

    fn why_empty(&self) -> &'static str {
        match self.filter {
            _ if !self.search.trim().is_empty() => "No title here has that in its name.",
            Filter::Favourites => "No favourites yet. Click a title's star, or choose the title and then Favourite.",
            Filter::Recent => "The titles that you play appear here.",
            _ if self.library.progress().is_some() => "Looking through your folders…",
            Filter::All if !self.library.catalogue().troubles.is_empty() => "A folder cannot be read: see Folders.",
            Filter::All => "Your folders hold no disks, tapes, cartridges, programs or tunes. Add another one.",
            _ => "There are none.",
        }
    }
}

/// All that is known of a title, and what can be done with it. Returns whether it stays open.
fn show_card(
    ui: &Ui,
    title: &Title,
    library: &mut Library,
    textures: &mut Textures,
    actions: &mut Vec<Action>,
) -> bool {
    let contents = |ui: &mut Ui| {
        let height = (ui.available_width() / tiles::ASPECT).min(ui.ctx().content_rect().height() - 260.0);
        if height > 60.0 && title.content.is_ok() {
            let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
            let rect = egui::Rect::from_center_size(room.center(), vec2(height * tiles::ASPECT, height));
            tiles::paint_picture(ui, rect, title, library, textures);
        }
        ui.heading(&title.name);
        match &title.content {
            Ok(_) => ui.label(tiles::describe(title)),
            Err(cause) => ui.colored_label(theme::WARNING, format!("It cannot be read: {cause}")),
        };
        ui.label(RichText::new(title.path.display().to_string()).small().weak());
        let buttons = ui.horizontal_wrapped(|ui| {
            let mut play: Option<PathBuf> = None;
            if let Some(id) = title.id() {
                play = picker::answer(ui, "Play", true).clicked().then(|| title.path.clone());
                let is_favourite = library.choices().is_favourite(id);
                if ui.add(Button::new("Favourite").selected(is_favourite).min_size(picker::ANSWER_SIZE)).clicked() {
                    library.change(Change::SetFavourite(id, !is_favourite));
                }
            }
            let is_done = picker::answer(ui, "Back", title.id().is_none()).clicked() || play.is_some();
            actions.extend(play.map(Action::Open));
            !is_done
        });
        buttons.inner
    };
    picker::ask(ui, "title card", 480.0, contents) == Some(true)
}
