import numpy as np
import pytest
import soundfile

from neume_training import labels
from neume_training.common import RATE, rms
from neume_training.material.bank import Bank
from neume_training.material.recordings import measured_pitch, to_bank_rate
from neume_training.material.scores import Repertoire
from neume_training.synth import takes
from neume_training.synth.events import PLAYING_SECONDS, Note, Part
from neume_training.synth.lines import modelled_line, sampled_line
from neume_training.synth.scenes import KINDS, scene
from neume_training.synth.singer import sung_line
from neume_training.synth.struck import PluckedString, Sampled


def heard_pitch(audio, note):
    return measured_pitch(to_bank_rate(audio[round(note.onset * RATE) : round(note.offset * RATE)], RATE))


@pytest.mark.parametrize("modelled", [False, True])
def test_a_struck_note_sounds_when_and_where_its_label_says(bank_folder, modelled):
    random, part, note = np.random.default_rng(1), Part(), Note(1.2345, 2.0, 57, 100)
    piano = Sampled(random, Bank(bank_folder).named("salamander"), 0)
    (PluckedString(random, "guitar", 0) if modelled else piano).play(part, note, 0.02)
    assert np.argmax(np.abs(part.audio) > 0.1 * np.abs(part.audio).max()) / RATE == pytest.approx(1.2345, abs=0.003)
    assert heard_pitch(part.audio, note) == pytest.approx(57, abs=0.2)
    assert rms(part.audio[round(2.2 * RATE) :]) < 1e-4


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("player", ["sampled", "strings", "flute", "voice"])
def test_expression_keeps_each_note_on_its_semitone(bank_folder, player, seed):
    random = np.random.default_rng(seed)
    notes = [Note(0.5, 1.2, 62, 90), Note(1.2, 1.9, 67, 90, slurred=True), Note(2.3, 3.0, 64, 90)]
    if player == "sampled":
        part = sampled_line(random, Bank(bank_folder).named("cello"), notes, 0)
    else:
        part = sung_line(random, notes, 0) if player == "voice" else modelled_line(random, player, notes, 0)
    assert [round(heard_pitch(part.audio, note)) for note in notes] == [62, 67, 64]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_scene_is_repeatable_and_in_range(bank_folder, kind):
    bank, repertoire = Bank(bank_folder), Repertoire(bank_folder)
    first, again = (scene(np.random.default_rng(5), bank, repertoire, kind) for _ in range(2))
    assert np.array_equal(first.audio, again.audio)
    assert 0 < np.abs(first.audio).max() < 1
    assert bool(first.notes or first.hits) == (kind != "noise")
    for note in first.notes:
        assert 0 <= note.onset < note.offset <= PLAYING_SECONDS
        assert 21 <= note.pitch <= 108
        assert note.instrument


def test_a_take_is_a_labelled_folder(bank_folder, tmp_path, monkeypatch):
    monkeypatch.setattr(takes, "SCENES_A_TAKE", 2)
    takes.synthesise(bank_folder, tmp_path, 0, 7, False, ["bass"])
    assert soundfile.info(tmp_path / "take-7-0000.wav").duration == 16
    assert labels.read_scenes(tmp_path / "take-7-0000.scenes.json") == [("bass", 0, 8), ("bass", 8, 16)]
    notes = labels.read_notes(tmp_path / "take-7-0000.notes.csv")
    assert notes[-1, labels.ONSET] > 8
    assert np.array_equal(labels.read_onsets(tmp_path / "take-7-0000.onsets"), notes[:, labels.ONSET])
