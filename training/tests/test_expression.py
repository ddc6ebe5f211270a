import json
from pathlib import Path

import numpy as np
import pytest
import soundfile

from neume_training.__main__ import main
from neume_training.expression.accent import examples, generator
from neume_training.expression.marks import count
from neume_training.expression.ornament.tunes import tune
from neume_training.expression.style import lines
from neume_training.labels import read_onsets
from neume_training.material.bank import Bank

BUNDLED = Path(__file__).parents[2] / "models/src/main/resources/dev/neume/models/bundled"
SCORE = np.array([(beat, 1, 72 - 12 * part + beat % 5, part) for beat in range(200) for part in range(2)], float)


def run(*arguments):
    return main(["expression", *(str(argument) for argument in arguments)])


def musicxml(steps):
    notes = "".join(
        "<note><grace/><pitch><step>B</step><octave>6</octave></pitch></note>"
        f"<note><pitch><step>{step}</step><octave>4</octave></pitch><duration>1</duration></note>"
        for step in steps
    )
    repeat = '<barline><repeat direction="backward"/></barline>'
    return f"<score-partwise><part><measure>{notes}{repeat}</measure></part></score-partwise>"


def test_snippets_come_in_the_studys_layout_with_each_piece_in_one_fold(tmp_path, bank_folder):
    for name, steps in (("a", "CD"), ("b", "FA")):
        (tmp_path / f"{name}.musicxml").write_text(musicxml(steps * 200))
    assert run("snippets", tmp_path, "--bank", bank_folder, "--out", tmp_path / "out", "--snippets", 6) == 0

    folds = [path.read_text().split() for path in sorted((tmp_path / "out/splits").iterdir())]
    assert len(folds) == 8
    assert sum(map(len, folds)) == 6
    for fold in filter(None, folds):
        intervals = set()
        for name in fold:
            stem = tmp_path / "out/annotations" / name
            assert 5 <= soundfile.info(tmp_path / f"out/audio/{name}.flac").duration <= 20
            assert set(read_onsets(stem.with_suffix(".accents"))) < set(read_onsets(stem.with_suffix(".onsets")))
            rows = stem.with_suffix(".notes.csv").read_text().splitlines()[1:]
            low, high = sorted({int(row.split(",")[2]) % 12 for row in rows})
            intervals.add(min(high - low, 12 - high + low))
        assert intervals in ({2}, {4})


def test_a_score_that_cannot_be_read_is_named(tmp_path, bank_folder, capsys):
    (tmp_path / "a.musicxml").write_text("<score-partwise>")
    assert run("snippets", tmp_path, "--bank", bank_folder, "--out", tmp_path / "out") == 1
    assert "a.musicxml: not MusicXML" in capsys.readouterr().err


def test_a_fifth_of_attacks_are_accented_in_all_parts_and_none_when_plain():
    random = np.random.default_rng(6)
    played = [p for _ in range(10) for p in generator.perform(random, SCORE * (0.4, 0.4, 1, 1), plain=False)]
    assert all(upper.mark == lower.mark for upper, lower in zip(played[::2], played[1::2], strict=True))
    assert np.mean([p.mark in generator.ACCENTED for p in played]) == pytest.approx(0.2, abs=0.03)
    assert {p.mark for p in played} == {"", "accent", "staccato", "tenuto", "marcato"}
    assert {p.mark for p in generator.perform(random, SCORE, plain=True)} == {""}


def test_attacks_list_their_notes_from_the_top():
    notes = np.array([(0, 48), (10, 72), (30, 60), (500, 50)])
    assert examples.group(notes)[:, :4].tolist() == [[1, 2, 0, 0], [3, 3, 3, 3]]


def test_tunes_have_every_ornament_with_the_studys_durations():
    notes = [note for seed in range(60) for note in tune(np.random.default_rng(seed), plain=False)]
    kinds = {"cut", "strike", "shake", "triplet", "long-roll-cut", "short-roll-strike", "crann-cut"}
    assert kinds < {note.ornament for note in notes}
    assert np.mean([n.offset - n.onset for n in notes if n.ornament == "cut"]) == pytest.approx(0.048, abs=0.005)
    assert not kinds & {note.ornament for note in tune(np.random.default_rng(1), plain=True)}


def test_a_muted_bass_dies_away_sooner_than_a_fingered_one(bank_folder):
    bank, decays = Bank(bank_folder), {style: [] for style in lines.STYLES}
    for instrument in (i for i in bank.instruments if i.family == "bass"):
        instrument.style = "pick" if instrument.name == "linguine" else "finger"
    for seed in range(16):
        part = lines.play(np.random.default_rng(seed), bank)
        for note in (n for n in part.notes if n.offset - n.onset > 0.3):
            early, late = (part.audio[round((note.onset + at) * 16_000) :][:1200].std() for at in (0.02, 0.2))
            decays[note.style].append(late / early)
    assert np.median(decays["muted"]) < 0.7 * np.median(decays["finger"])


def test_marks_are_counted_by_the_minute_and_scored(tmp_path):
    staccatos = [{"time": time, "type": "staccato"} for time in (1.02, 7)]
    result = {"formatVersion": 1, "duration": 30, "accents": [{"time": 2}], "articulations": staccatos}
    (tmp_path / "a.json").write_text(json.dumps(result | {"segments": [], "marks": []}))
    (tmp_path / "a.notes.csv").write_text("onset,mark\n1,staccato\n1.004,staccato\n2,\n")
    assert count(tmp_path, tmp_path)[:2] == [("accent", 2, ""), ("staccato", 4, pytest.approx(2 / 3))]


@pytest.mark.parametrize(
    ("model", "feature", "width"),
    [("accents", "pitch-spectra", 595), ("ornaments", "onset-spectra", 161), ("styles", "onset-spectra", 161)],
)
def test_a_model_trains_resumes_and_is_written_as_a_folder(tmp_path, model, feature, width):
    pytest.importorskip("torch")
    np.save(tmp_path / f"a.{feature}.npy", np.random.default_rng(0).integers(0, 200, (400, width), np.uint8))
    rows = "".join(
        f"{i / 4},{i / 4 + 0.2},{40 + i},{50 + 5 * i},pick,{'cut' if i % 3 else 'note'}\n" for i in range(12)
    )
    for ending in ("notes.csv", "segments.csv"):
        (tmp_path / f"a.{ending}").write_text("onset,offset,pitch,velocity,style,type\n" + rows)
    graphs = []
    for steps in (1, 2):
        common = ["--run", tmp_path / "run", "--out", tmp_path / model, "--like", BUNDLED / model]
        assert run("train", model, tmp_path, *common, "--steps", steps) == 0
        graphs.append((tmp_path / model / "model.onnx").read_bytes())
    assert graphs[0] != graphs[1]
