import numpy as np
import pytest
import soundfile
from conftest import tone

from neume_training.__main__ import main
from neume_training.labels import OFFSET, ONSET, PITCH, read_notes
from neume_training.material import recordings
from neume_training.material.bank import Zone
from neume_training.material.prepare import save_instrument
from neume_training.sequence.basslines import compose
from neume_training.sequence.data import fewest_held, piano_roll, spec_augment
from neume_training.sequence.grammars import BassGrammar, PianoGrammar, bass_tokens, piano_tokens
from neume_training.sequence.layouts import BASS, OFF, PIANO, TIE
from neume_training.sequence.words import REST, VALUES, Line, Word, read_line


def parsed(grammar, tokens):
    for token in tokens:
        assert not grammar.finished
        assert grammar.allowed()[token]
        grammar.accept(token)
    assert grammar.finished
    return grammar


def test_words_are_spelt_an_octave_above_their_sound():
    words = [Word(0, pitch, value) for pitch, value in [(28, "16"), (46, "8."), (REST, "4"), (48, "2"), (23, "1")]]
    assert str(Line(120, words, 9)) == "{ e,16 ais8. r4 c'2 b,,1 }"


@pytest.mark.parametrize(("vocabulary", "size"), [("A", 48), ("B", 84), ("C", 105)])
def test_vocabularies_have_the_sizes_and_rules_of_the_study(vocabulary, size):
    random = np.random.default_rng(1)
    lines = [compose(random, vocabulary) for _ in range(300)]
    assert len({word for line in lines for word in line}) == size
    assert {len(line) for line in lines} == set(range(10, 21))
    for line in lines:
        shape = "".join("r" if pitch == REST else "n" for pitch, _ in line)
        assert "rr" not in f"r{shape}r"


def test_a_piano_window_ties_what_sounds_and_leaves_the_rest_to_the_next():
    notes = np.array([(0.0, 1.2, 60), (1.2, 9.0, 64), (1.2, 1.5, 67), (1.5, 1.6, 67)])
    c, e, g = (pitch - PIANO.lowest for pitch in (60, 64, 67))
    on, shift = PIANO.on, PIANO.shift - 1
    expected = [TIE + c, shift + 10, OFF + c, on + e, on + g, shift + 15, on + g, shift + 5, OFF + g, PIANO.end]
    assert piano_tokens(notes, 50, 128) == expected


@pytest.mark.parametrize("seed", range(20))
def test_piano_tokens_parse_and_give_back_the_roll(seed):
    random = np.random.default_rng(seed)
    rows = []
    for pitch in random.choice(np.arange(21, 109), 12, replace=False):
        starts = np.cumsum(random.integers(3, 60, 10))
        ends = np.minimum(starts[:-1] + random.integers(2, 60, 9), starts[1:])
        rows += [(start / 50, end / 50, pitch) for start, end in zip(starts, ends, strict=False)]
    notes, first, owned = np.array(sorted(rows)), int(random.integers(-20, 200)), int(random.integers(100, 151))
    grammar = parsed(PianoGrammar(owned), piano_tokens(notes, first, owned))
    assert np.array_equal(grammar.sounding, piano_roll(notes, first, owned)[:, 1] > 0)


@pytest.mark.parametrize("seed", range(20))
def test_bass_tokens_parse_and_give_back_the_words(seed):
    random = np.random.default_rng(seed)
    score = compose(random, "full")
    starts = np.cumsum([0, *(round(VALUES[value] * 24) for _, value in score)])
    line = Line(125, [Word(start / 50, *word) for start, word in zip(starts, score, strict=False)], starts[-1] / 50)
    first = int(random.integers(-200, 100))
    found = parsed(BassGrammar(), bass_tokens(line, first)).words
    timed = [(start - first, *word) for start, word in zip(starts, [*score, (REST, "1")], strict=True)]
    assert found == [word for word in timed if 0 < word[0] < BASS.lead + BASS.owned]


def test_the_cut_that_divides_the_fewest_notes_is_the_nearest_such():
    notes = np.array([(0.0, 9.0, 40), (1.0, 2.3, 60), (2.3, 2.6, 62), (2.6, 4.0, 64)])
    assert fewest_held(notes, 125) == 130


def test_spec_augment_blanks_whole_frames_and_bands_within_its_limits():
    inputs = np.ones((100, 200))
    spec_augment(np.random.default_rng(3), inputs)
    frames, bands = inputs.any(1), inputs.any(0)
    assert np.array_equal(inputs > 0, np.outer(frames, bands))
    assert 60 <= frames.sum() < 100
    assert 140 <= bands.sum() < 200


def test_generated_lines_sound_when_their_words_say_and_repeat_exactly(long_bass_bank, tmp_path):
    for out in ("one", "two"):
        options = ["--bank", str(long_bass_bank), "--out", str(tmp_path / out), "--vocabulary", "C", "--count", "2"]
        assert main(["sequence", "bass-lines", *options]) == 0
    stem = tmp_path / "one" / "C-1-00001"
    line, notes = read_line(stem.with_suffix(".line.json")), read_notes(stem.with_suffix(".notes.csv"))
    words = [word for word in line.words if word.pitch != REST]
    assert stem.with_suffix(".tokens").read_text() == f"{line}\n"
    assert notes[:, PITCH].tolist() == [word.pitch for word in words]
    assert np.allclose(notes[:, OFFSET] - notes[:, ONSET], [VALUES[word.value] / 2 for word in words], atol=1e-3)
    audio, rate = soundfile.read(stem.with_suffix(".wav"))
    assert all(np.abs(audio[round(word.start * rate) :][:1000]).max() > 0.05 for word in words)
    assert stem.with_suffix(".wav").read_bytes() == (tmp_path / "two" / "C-1-00001.wav").read_bytes()


def test_a_bank_whose_notes_are_too_short_is_refused(bank_folder, tmp_path, capsys):
    assert (
        main(["sequence", "bass-lines", "--bank", str(bank_folder), "--out", str(tmp_path), "--vocabulary", "A"]) == 1
    )
    assert "no bass that can play" in capsys.readouterr().err


def test_chorales_have_up_to_four_notes_at_a_time(bank_folder, tmp_path):
    assert main(["sequence", "chorales", "--bank", str(bank_folder), "--out", str(tmp_path), "--count", "1"]) == 0
    voices = piano_roll(read_notes(tmp_path / "chorale-1-00000.notes.csv"), 0, 400)[:, 1].sum(1)
    assert voices.max() == 4


@pytest.fixture
def long_bass_bank(tmp_path):
    audio = recordings.from_attack(tone(36, seconds=5, decay=1), False)
    zones = [Zone(audio, pitch, 0.5, recordings.loudness(audio), "") for pitch in (30, 42)]
    save_instrument(tmp_path / "growly.json", "bass", "finger", True, zones)
    return tmp_path
