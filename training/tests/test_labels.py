import math

import pytest

from neume_training import labels
from neume_training.common import BadInputError
from neume_training.expression.tables import columns

CLEAN = "onset,offset,pitch,velocity\n0.5,1.25,60,80\n2,2.5,64,100\n"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        b"Take 3\nPitch;Onset;Offset;Velocity\n64;2;2,5;100\n;;;\n60;0,5;1,25;80\n",
    ],
)
def test_reads_notes_as_spreadsheets_save_them(tmp_path, data):
    (path := tmp_path / "a.notes.csv").write_bytes(data)
    assert labels.read_notes(path).tolist() == [[0.5, 1.25, 60, 80, 1, 1.25], [2, 2.5, 64, 100, 1, 2.5]]


@pytest.mark.parametrize(
    ("row", "cause"), [("1,2,440,80", "MIDI number"), ("2,1,60,80", "ends before"), ("1,x,60,80", "not a number")]
)
def test_names_the_line_and_cause_of_a_bad_note(tmp_path, row, cause):
    (path := tmp_path / "a.notes.csv").write_text(CLEAN + row)
    with pytest.raises(BadInputError, match=f"line 4: .*{cause}"):
        labels.read_notes(path)


def test_notes_without_velocity_do_not_teach_it(tmp_path):
    (path := tmp_path / "a.notes.csv").write_text("onset,offset,pitch\n1,2,60\n")
    assert labels.read_notes(path)[0, labels.VELOCITY_TRUST] == 0


def test_a_strum_is_one_onset_and_an_ornament_is_two():
    assert labels.merge_onsets([1.0, 1.015, 1.03, 1.045, 2.0, 2.035]) == [1.0, 2.0, 2.035]


def test_expression_reads_a_spreadsheets_table_as_the_other_commands_do(tmp_path):
    path = tmp_path / "a.notes.csv"
    path.write_text("Take 1\r\nOnset;Pitch;Style\r\n1,25;;Pick\r\n0,5;40;slap\r\n", encoding="utf-16")
    table = columns(path, ["onset", "pitch"], ["style"])
    assert (table["onset"].tolist(), table["style"].tolist()) == ([0.5, 1.25], ["slap", "pick"])
    assert math.isnan(table["pitch"][1])
