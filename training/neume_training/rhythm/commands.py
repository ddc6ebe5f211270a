"""The `notation` commands. PyTorch is imported only by those that need it."""

import argparse
import json
import math
from collections.abc import Callable
from pathlib import Path

import numpy as np

from neume_training.rhythm import folders, repertoire, sources, tables
from neume_training.rhythm.repertoire import Repertoire

_TAKES = {"rhythm": 32_000, "hands": 12_000}
_HELD_OUT_SHARE = 20
"""One held-out take is written for so many that are learnt from."""


def _sources(_: argparse.Namespace) -> None:
    for repository in dict.fromkeys(repository for repository, _ in sources.COLLECTIONS.values()):
        print(repository.name, repository.revision, repository.folder, repository.licence, sep="\t")


def _examples(options: argparse.Namespace) -> None:
    write = tables.write_rhythm if options.model == "rhythm" else tables.write_hands
    takes = options.takes or _TAKES[options.model]
    for split, count in ((tables.LEARNT, takes), (tables.HELD_OUT, math.ceil(takes / _HELD_OUT_SHARE))):
        (options.work / split).mkdir(parents=True, exist_ok=True)
        music = Repertoire.load(options.material, options.work, split == tables.HELD_OUT)
        write(music, np.random.default_rng(options.seed), count, options.class_path, options.work / split)


def _train(options: argparse.Namespace) -> None:
    from neume_training.rhythm.train import train

    train(options.network, options.work, options.steps, options.seed, options.start)


def _export_hands(options: argparse.Namespace) -> None:
    from neume_training.rhythm.train import graph

    graphs = {"model.onnx": graph("hands", options.work), "lengths.onnx": graph("lengths", options.work)}
    folders.write("hands", graphs, repertoire.HAND_COLLECTIONS, options.out)


def _export_rhythm(options: argparse.Namespace) -> None:
    from neume_training.rhythm import readings
    from neume_training.rhythm.train import graph

    graphs = {"model.onnx": graph("attacks", options.work), "bars.onnx": graph("bars", options.work)}

    def write(weights: dict[str, float], out: Path) -> None:
        text = json.dumps(weights, indent=2) + "\n"
        folders.write("rhythm", graphs | {"readings.json": text.encode()}, sources.COLLECTIONS, out)

    write({}, options.work / "rhythm")
    music, random = Repertoire.load(options.material, options.work, True), np.random.default_rng(options.seed)
    passages = readings.propose(music, random, options.takes, options.class_path, options.work / "rhythm")
    print(readings.report(passages[::2], readings.learn(passages[1::2])))
    write(readings.learn(passages), options.out)


def add_commands(parser: argparse.ArgumentParser, positive: Callable[[str], int]) -> None:
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    commands.add_parser("sources", help="list the repositories of written music").set_defaults(run_command=_sources)

    examples = commands.add_parser("examples", help="perform written music, and store its cues and labels")
    examples.add_argument("model", choices=_TAKES)
    examples.add_argument("--takes", type=positive, help="passages to perform")
    examples.set_defaults(run_command=_examples)

    train = commands.add_parser("train", help="train a network, or resume its run")
    train.add_argument("network", choices=("attacks", "bars", "hands", "lengths"))
    train.add_argument("--steps", type=positive, help="by default, as many as the bundled network had")
    train.add_argument("--from", dest="start", type=Path, help="the ONNX file that a new run starts from")
    train.set_defaults(run_command=_train)

    rhythm = commands.add_parser("export-rhythm", help="learn to choose among readings, and write the model folder")
    rhythm.add_argument("--takes", type=positive, default=1500, help="held-out passages to learn the choice from")
    rhythm.set_defaults(run_command=_export_rhythm)

    hands = commands.add_parser("export-hands", help="write the model folder")
    hands.set_defaults(run_command=_export_hands)

    for command in (examples, train, rhythm, hands):
        command.add_argument("--work", type=Path, required=True, help="keeps parsed scores, examples and checkpoints")
    for command in (examples, train, rhythm):
        command.add_argument("--seed", type=positive, default=1)
    for command in (examples, rhythm):
        command.add_argument("--material", type=Path, required=True, help="folder that holds the repositories")
        command.add_argument("--class-path", required=True, help="such as 'app/target/neume/lib/*'")
    for command in (rhythm, hands):
        command.add_argument("--out", type=Path, required=True)
