import numpy as np
import pytest
from conftest import tone

from neume_training.common import BadInputError
from neume_training.material import recordings, scores
from neume_training.material.bank import BANK_RATE, LEAD_SECONDS, Bank
from neume_training.material.sources import HELD_OUT


@pytest.mark.parametrize("pitch", [28.0, 45.3, 69.0, 87.8])
def test_measures_pitch_within_five_cents(pitch):
    assert recordings.measured_pitch(tone(pitch)) == pytest.approx(pitch, abs=0.05)


def test_trims_silence_to_the_same_lead():
    cut = recordings.from_attack(tone(60, delay=0.3, decay=3), sustained=False)
    assert np.argmax(np.abs(cut) > 0.3) / BANK_RATE == pytest.approx(LEAD_SECONDS, abs=0.001)


@pytest.mark.parametrize(
    ("stem", "pitch"),
    [("Ds1v16", 27), ("bb2_vl1_rr1", 46), ("b2_f", 47), ("FF A#2", 46), ("PIANO LEVEL1 CLOSE 102", 102), ("A#", None)],
)
def test_reads_pitches_from_file_names(stem, pitch):
    assert recordings.named_pitch(stem) == pitch


def test_joins_ties_and_follows_chords_and_voices():
    def note(step, duration, extra=""):
        pitch = f"<pitch><step>{step}</step><octave>4</octave></pitch>"
        return f"<note>{extra}{pitch}<duration>{duration}</duration></note>"

    first = note("C", 4) + note("E", 4, "<chord/>") + "<backup><duration>2</duration></backup>" + note("G", 2)
    second = note("C", 2, '<tie type="stop"/>')
    xml = f"<s><part><measure><attributes><divisions>2</divisions></attributes>{first}</measure>"
    xml += f"<measure>{second}</measure></part></s>"
    assert scores.parse(xml.encode()).tolist() == [[0, 2, 64, 0], [0, 3, 60, 0], [1, 1, 67, 0]]


def test_held_out_instruments_never_play_in_training(bank_folder):
    training, validation = ({i.name for i in Bank(bank_folder, held).instruments} for held in (False, True))
    assert not training & HELD_OUT
    assert "weresax" in validation
    assert "salamander" not in validation


def test_refuses_a_bank_from_a_newer_release(tmp_path):
    (tmp_path / "piano.json").write_text('{"format": 99}')
    with pytest.raises(BadInputError, match="newer"):
        Bank(tmp_path)
