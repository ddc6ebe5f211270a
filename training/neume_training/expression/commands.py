"""The commands under `neume-training expression`."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from neume_training.common import BadInputError

if TYPE_CHECKING:
    from neume_training.learn.train import Plan

_STEPS = {"accents": 3000, "ornaments": 2000, "styles": 900}
_FEATURES = "with the files that `neume features` wrote for their audio"


def _snippets(options: argparse.Namespace) -> None:
    from neume_training.expression.accent.generator import generate

    generate(options.scores, options.bank, options.out, options.snippets, options.seed, options.held_out, options.plain)


def _takes(options: argparse.Namespace) -> None:
    from neume_training.expression.ornament import tunes
    from neume_training.expression.style import lines
    from neume_training.expression.takes import record_takes
    from neume_training.material.bank import Bank

    play = partial(tunes.play, plain=options.plain) if "plain" in options else lines.play
    record_takes(play, Bank(options.bank, options.held_out), options.out, options.hours, options.seed)


def _plan(options: argparse.Namespace) -> "Plan":
    from neume_training.learn.train import Plan

    steps = options.steps or _STEPS[options.model]
    return Plan(steps, options.rate, options.seed, getattr(options, "start_from", None))


def _train(options: argparse.Namespace) -> None:
    from neume_training.expression.accent import network as accents
    from neume_training.expression.ornament import network as ornaments
    from neume_training.expression.style import network as styles
    from neume_training.learn.manifest import read_manifest, write_model
    from neume_training.learn.recipes import RECIPES

    if options.start_from and options.model != "ornaments":
        raise BadInputError("--from is for ornaments only")
    read_manifest(options.like)  # A wrong folder should fail before the training, not after it.
    train = {"accents": accents.train, "ornaments": ornaments.train, "styles": styles.train}[options.model]
    recipe = RECIPES["notes" if options.model == "accents" else "neural"]
    write_model(recipe, {"model.onnx": train(options.data, options.run, _plan(options))}, options.like, options.out)


def _print(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, *rows):
        print(*(cell if isinstance(cell, str) else f"{cell:.3f}" for cell in row), sep="\t")


def _accent_baseline(options: argparse.Namespace) -> None:
    from neume_training.expression.accent.baseline import cross_validate

    rows = cross_validate(options.data, options.test, options.folds, _plan(options))
    _print(("layout", "test", "onset F", "accent F"), rows)


def _flute_experiment(options: argparse.Namespace) -> None:
    from neume_training.expression.ornament.experiment import MEASURES, compare

    _print(("features", "start", *MEASURES), compare(options.data, options.synthesised, _plan(options)))


def _style_comparison(options: argparse.Namespace) -> None:
    from neume_training.expression.style.comparison import compare

    _print(("network", "test", "accuracy"), compare(options.data, options.test, _plan(options)))


def _marks(options: argparse.Namespace) -> None:
    from neume_training.expression.marks import count

    _print(("mark", "a minute", "F"), count(options.results, options.labels))


def add_commands(parser: argparse.ArgumentParser, positive: Callable[[str], int]) -> None:
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, summary: str, run: Callable[[argparse.Namespace], None]) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("--seed", type=positive, default=1)
        command.set_defaults(run_command=run)
        return command

    snippets = add("snippets", "turn MusicXML into audio with known accents and articulation", _snippets)
    snippets.add_argument("scores", type=Path, help="folder of .mxl, .musicxml or .xml files")
    snippets.add_argument("--snippets", type=positive, default=320)
    tunes = add("tunes", "synthesise ornamented flute tunes", _takes)
    lines = add("bass-lines", "synthesise bass lines in each style", _takes)
    for command in (snippets, tunes, lines):
        command.add_argument("--bank", type=Path, required=True)
        command.add_argument("--out", type=Path, required=True)
        command.add_argument("--held-out", action="store_true", help="use what training never hears")
    for command in (snippets, tunes):
        command.add_argument("--plain", action="store_true", help="play evenly, with no marks")
    for command in (tunes, lines):
        command.add_argument("--hours", type=float, default=1.0)

    marks = commands.add_parser("marks", help="count the marks a minute in JSON results")
    marks.add_argument("results", type=Path)
    marks.add_argument("--labels", type=Path, help="annotations of snippets, to score articulation")
    marks.set_defaults(run_command=_marks)

    train = add("train", "train a model, or resume its run, and write it as a model folder", _train)
    train.add_argument("model", choices=_STEPS)
    train.add_argument("data", type=Path, nargs="+", help=f"folders of labels, {_FEATURES}")
    train.add_argument("--run", type=Path, required=True, help="folder for the checkpoint")
    train.add_argument("--out", type=Path, required=True)
    train.add_argument("--like", type=Path, required=True, help="model folder that supplies thresholds and credits")
    train.add_argument(
        "--from", dest="start_from", type=Path, help="for ornaments: a detector that `train neural` made"
    )
    baseline = add("accent-baseline", "score the study's network with each layout of labels", _accent_baseline)
    baseline.add_argument("data", type=Path, help=f"snippets, {_FEATURES}")
    baseline.add_argument("--folds", type=int, choices=range(1, 9), default=8, help="how many of the eight to run")
    experiment = add("flute-experiment", "compare cepstral features and pre-training, by player", _flute_experiment)
    experiment.add_argument("data", type=Path, help=f"PLAYER_TUNE.segments.csv, {_FEATURES}")
    experiment.add_argument("--synthesised", type=Path, required=True, help="tunes to pre-train on")
    comparison = add("style-comparison", "compare M5 with the head on features", _style_comparison)
    comparison.add_argument("data", type=Path, help=f"bass lines, {_FEATURES}")
    for command in (baseline, comparison):
        command.add_argument("--test", type=Path, nargs="+", default=[], required=command is comparison)
    for command, steps in ((train, None), (baseline, 1000), (experiment, 300), (comparison, 900)):
        command.add_argument("--steps", type=positive, default=steps)
        command.add_argument("--rate", type=float, default=0.005, help="peak learning rate")
