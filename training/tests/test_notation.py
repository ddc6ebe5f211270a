import numpy as np
import pytest

from neume_training.common import BadInputError
from neume_training.rhythm import (
    bands,
    examples,
    figuration,
    grooves,
    heritage,
    humdrum,
    keyboard,
    metre,
    mutopia,
    performer,
    pieces,
    repertoire,
    takes,
    tunes,
)
from neume_training.rhythm.metre import METRES, beats_of
from neume_training.rhythm.pieces import BEATS, LENGTH, PITCH, STAFF, START, Piece
from neume_training.rhythm.takes import Manner

KERN = """**kern\t**kern
*staff2\t*staff1
*M3/4\t*M3/4
4r\t4g
=1\t=1
2.C\t[2cc
.\t12cc]
.\t12dd-
.\t12ee
=2\t=2
2.G\t2.b;
*-\t*-
"""


def even_quarters(bars, beats=4):
    notes = [[n, 1, 60 + n % 5, 0, 0, 0, 0] for n in range(bars * beats)]
    return Piece(np.array(notes, float), np.array([[beats * n, beats, beats, 4, 0, 100] for n in range(bars)], float))


def test_kern_keeps_the_upbeat_ties_triplets_and_staves():
    piece = humdrum.parse(KERN)

    upper = piece.notes[piece.notes[:, STAFF] == 0]
    assert upper[:, PITCH].tolist() == [67, 72, 73, 76, 71]
    assert upper[:, START] == pytest.approx([0, 1, 10 / 3, 11 / 3, 4])
    assert upper[1, LENGTH] == pytest.approx(7 / 3)
    assert beats_of(piece)[:, 1].tolist() == [0, 1, 2, 0, 1, 2, 0, 1, 2]
    assert beats_of(piece)[2, 0] == 0


def test_lilypond_lines_join_ties():
    lines = ["bar 0 6 8 90", "note 0 3 60 1 tie-event", "bar 3 6 8 90", "note 3 1.5 60 1", "note 4.5 1.5 50 2 staccato"]
    piece = mutopia.parse([line.split() for line in lines])

    assert piece.notes[:, :5].tolist() == [[0, 4.5, 60, 0, 0], [4.5, 1.5, 50, 1, pieces.STACCATO]]
    assert beats_of(piece)[:, :2].tolist() == [[0, 0], [1.5, 1], [3, 0], [4.5, 1]]


def test_lilypond_staves_count_from_the_top_whichever_hand_begins():
    lines = ["bar 0 4 4 90", "note 0 4 45 1", "note 1 1 72 2", "bar 4 4 4 90", "note 4 1 60 3", "note 5 1 76 2"]

    assert mutopia.parse([line.split() for line in lines]).notes[:, STAFF].tolist() == [2, 0, 1, 0]


@pytest.mark.parametrize("seed", range(30))
def test_a_tune_is_one_line_that_fills_its_bars(seed):
    piece = tunes.tune(np.random.default_rng(seed))

    line = piece.notes[piece.notes[:, STAFF] == 0]
    ends = line[:, START] + line[:, LENGTH]
    assert ends[:-1] == pytest.approx(line[1:, START])
    assert ends[-1] == pytest.approx(piece.bars[-1, START] + piece.bars[-1, LENGTH])


def test_shortened_bars_keep_their_first_notes_on_the_bar_lines():
    lengths = set()
    for seed in range(10):
        piece = repertoire._shortened(np.random.default_rng(seed), even_quarters(40))
        on_bar_lines = piece.notes[np.isin(piece.notes[:, START], piece.bars[:, START])]
        assert on_bar_lines[:, PITCH].tolist() == [60 + 4 * bar % 5 for bar in range(40)]
        lengths |= set(piece.bars[:, BEATS])
    assert lengths == {3, 4, 7}


@pytest.mark.parametrize("rubato", [0, 1.5])
def test_labels_say_where_each_attack_is_written(rubato):
    piece = even_quarters(8, 3)
    notes = np.concatenate([piece.notes, piece.notes + np.array([0.75, -0.75, 12, 0, 0, 0, 0])])
    manner = Manner(rubato, piano=True, exact=not rubato)
    take = performer.perform(np.random.default_rng(2), notes, beats_of(piece), manner)

    labels = examples.attack_labels(take, take.notes[:, takes.ONSET])

    assert labels[:, examples.PHASE].tolist() == [0, 18] * 24
    assert np.flatnonzero(labels[:, examples.BAR_PHASE] == 0).tolist() == list(range(0, 48, 6))
    assert set(labels[:, examples.METRE]) == {METRES.index((3, 4))}


def test_a_span_is_the_longest_unit_that_begins_at_a_place():
    positions = np.array([0, 0.25, 0.5, 1, 2, 4, 8, 16])
    assert metre.spans(beats_of(even_quarters(8)), positions).tolist() == [16, 0.25, 0.5, 1, 2, 4, 8, 16]


def test_a_player_stresses_the_same_notes_whichever_level_is_written_as_the_beat():
    def in_seconds(beats, beat_seconds):
        return metre.spans(beats, np.arange(0.25, 2, 0.25) / beat_seconds) * beat_seconds

    assert in_seconds(beats_of(even_quarters(4)), 1).tolist() == in_seconds(beats_of(even_quarters(8)), 0.5).tolist()


@pytest.mark.parametrize("seed", range(20))
def test_figures_add_notes_on_plain_divisions_of_the_beat(seed):
    random = np.random.default_rng(seed)
    hymn = grooves.hymn(random)

    notes = figuration.figured(random, hymn.notes, beats_of(hymn))

    assert len(np.unique(notes[:, START])) > len(np.unique(hymn.notes[:, START]))
    assert 24 * notes[:, START] == pytest.approx((24 * notes[:, START]).round())
    assert 21 <= notes[:, PITCH].min() <= notes[:, PITCH].max() <= 108


def test_a_length_is_a_following_chord_or_else_a_count_of_beats():
    labels = keyboard.length_labels(np.array([0, 0, 1, 2, 4]), np.array([2, 1, 1.5, 4, 7]))

    assert labels[[0, 1, 3]].tolist() == [1, 0, 0]
    assert keyboard.BEATS[labels[[2, 4]] - keyboard.AHEAD].tolist() == [0.5, 3]


@pytest.mark.parametrize(
    ("header", "kept"),
    [
        ("!!!AIN: 1 piano\n!!!CDT: 1819-1872", True),
        ("!!!AIN: 1 piano\n!!!CDT: 1881-1961", False),
        ("!!!AIN: 1 piano\n!!!COM: Chopin, Fryderyk", False),
        ("!!!AIN: 1 alto 1 tenor", False),
    ],
)
def test_heritage_keeps_piano_music_that_is_free_and_reads_its_tempo_word(header, kept):
    piece = heritage.parse(f"{header}\n!!!OMD: Adagio.\n**kern\n*M2/4\n" + "4c\n4d\n=\n" * 8 + "*-\n")

    assert (piece is not None) == kept
    assert not kept or set(piece.bars[:, pieces.TEMPO]) == {48}


def test_a_drum_machine_marks_every_bar_line_with_its_kick():
    notes = bands.drum_machine(np.random.default_rng(1), 4, 120, 0.5)

    kicks = notes[notes[:, PITCH] == pieces.KICK, START]
    assert set(range(0, 64, 4)) <= set(kicks)


def test_the_choice_among_readings_learns_the_trait_that_tells():
    pytest.importorskip("torch")
    from neume_training.rhythm import readings

    random, passages = np.random.default_rng(0), []
    for _ in range(40):
        traits, right = random.normal(0, 0.03, size=(4, len(readings.TRAITS))), np.eye(4)[random.integers(4)]
        traits[:, 0], traits[:, readings.TRAITS.index("even")] = 1, right - 1
        passages.append(readings.Proposals("made up", traits, np.tile(right[:, None], 3)))

    weights = readings.learn(passages[:30])

    assert readings.report(passages[30:], weights).split()[-6:] == ["1.000"] * 6


def test_the_exported_graph_takes_any_number_of_rows():
    torch = pytest.importorskip("torch")
    from neume_training.learn.runtime import one_thread_session
    from neume_training.rhythm.network import RECIPES, RowNetwork, graph_of

    torch.manual_seed(0)
    session = one_thread_session(graph_of(RowNetwork(7, RECIPES["attacks"])))

    for rows in (1, 300):
        assert session.run(None, {"cues": np.ones((rows, 7), "f4")})[0].shape == (rows, RECIPES["attacks"].kept)


def test_training_can_go_on_from_an_exported_graph(tmp_path):
    torch = pytest.importorskip("torch")
    from neume_training.rhythm.network import RECIPES, RowNetwork, graph_of, load_graph

    torch.manual_seed(0)
    trained, fresh = (RowNetwork(7, RECIPES["attacks"]) for _ in range(2))
    trained.skips.data = torch.tensor([0.3, 1.7])
    (tmp_path / "model.onnx").write_bytes(graph_of(trained))

    load_graph(fresh, tmp_path / "model.onnx")

    cues = torch.randn(20, 1, 7)
    assert torch.equal(fresh(cues), trained(cues))
    with pytest.raises(BadInputError, match="another network"):
        load_graph(RowNetwork(7, RECIPES["hands"]), tmp_path / "model.onnx")
