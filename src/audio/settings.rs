//! What the user can set about the sound.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::chips::sid::SidTone;
use crate::emulator::mixer::Gains;
use crate::emulator::sound_queue::device_latency;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SoundSettings {
    /// Empty for the system's default.
    pub device: String,
    pub latency: Latency,
    /// In percent.
    pub volume: u8,
    pub drive_volume: u8,
    pub sid: SidTone,
}

impl Default for SoundSettings {
    fn default() -> Self {
        Self {
            device: String::new(),
            latency: Latency::default(),
            volume: 100,
            drive_volume: 50,
            sid: SidTone::default(),
        }
    }
}

impl SoundSettings {
    /// Squaring makes equal steps sound about equal.
    pub fn gains(&self) -> Gains {
        let gain = |percent: u8| (f32::from(percent.min(100)) / 100.0).powi(2);
        Gains { overall: gain(self.volume), drives: gain(self.drive_volume) }
    }
}

/// How much sound is buffered at the least. Dropouts lengthen each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Latency {
    Short,
    #[default]
    Normal,
    Long,
}

impl Latency {
    /// What the device takes at a time.
    pub(super) fn period(self) -> Duration {
        Duration::from_millis(match self {
            Self::Short => 3,
            Self::Normal => 14,
            Self::Long => 24,
        })
    }

    /// What is still queued for the device when a frame is due.
    pub(super) fn reserve(self) -> Duration {
        match self {
            Self::Short => Duration::from_millis(9),
            Self::Normal => Duration::from_millis(11),
            Self::Long => Duration::from_millis(52),
        }
    }

    /// With what the device holds.
    pub fn total(self) -> Duration {
        self.reserve() + device_latency(self.period())
    }
}
