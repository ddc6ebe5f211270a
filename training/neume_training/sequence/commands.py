"""The `sequence` commands. PyTorch is imported only by those that need it."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path

from neume_training.sequence.layouts import LAYOUTS
from neume_training.sequence.recipe import CHOICES, Recipe

_RATE = 0.012


def _bass_lines(options: argparse.Namespace) -> None:
    from neume_training.sequence.basslines import write_lines

    write_lines(options.bank, options.out, options.vocabulary, options.count, options.seed, options.held_out)


def _chorales(options: argparse.Namespace) -> None:
    from neume_training.sequence.chorales import write_chorales

    write_chorales(options.bank, options.out, options.count, options.seed, options.held_out)


def _train(options: argparse.Namespace) -> None:
    from neume_training.sequence.train import Budget, train

    recipe = Recipe(**{field.name: getattr(options, field.name) for field in fields(Recipe)})
    train(recipe, options.data, options.run, Budget(options.steps, options.rate, options.seed), options.notes_model)


def _validate(options: argparse.Namespace) -> None:
    from neume_training.sequence.validate import validate

    for folder in options.data:
        print(f"{folder}\t{validate(options.run, [folder]):.3f}", flush=True)


def _export(options: argparse.Namespace) -> None:
    from neume_training.sequence.export import export

    export(options.run, options.out, options.like)


def _compare(options: argparse.Namespace) -> None:
    from neume_training.sequence.compare import compare
    from neume_training.sequence.train import Budget

    budget = Budget(sys.maxsize, _RATE, options.seed, options.seconds)
    compare(options.data, options.test, options.runs, budget, options.notes_model, options.variants)


def add_commands(parser: argparse.ArgumentParser, positive: Callable[[str], int]) -> None:
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    data_help = "folders of labels, with the files that `neume features` wrote for their audio"
    notes_help = "the notes model that the front `notes` copies"

    for name, summary, run in (
        ("bass-lines", "write random bass lines with their LilyPond tokens", _bass_lines),
        ("chorales", "write four-part chorales on a piano", _chorales),
    ):
        command = commands.add_parser(name, help=summary)
        command.add_argument("--bank", type=Path, required=True)
        command.add_argument("--out", type=Path, required=True)
        command.add_argument("--count", type=positive, default=100)
        command.add_argument("--seed", type=positive, default=1)
        command.add_argument("--held-out", action="store_true", help="use the validation instruments")
        if name == "bass-lines":
            command.add_argument("--vocabulary", choices=("A", "B", "C", "full"), default="full")
        command.set_defaults(run_command=run)

    command = commands.add_parser("train", help="train a model, or resume its run")
    command.add_argument("model", choices=LAYOUTS)
    command.add_argument("data", type=Path, nargs="+", help=data_help)
    command.add_argument("--run", type=Path, required=True, help="folder for the checkpoint")
    command.add_argument("--notes-model", type=Path, help=notes_help)
    for name, choices in CHOICES.items():
        command.add_argument(f"--{name}", choices=choices, default=choices[0])
    command.add_argument("--spec-augment", action="store_true", help="mask stretches of time and of frequency")
    command.add_argument("--smoothing", type=float, default=Recipe.smoothing, help="label smoothing, such as 0.1")
    command.add_argument("--warm-up", type=int, default=Recipe.warm_up, help="steps over which the rate rises")
    command.add_argument("--width", type=positive, default=Recipe.width)
    command.add_argument("--batch", type=positive, default=Recipe.batch)
    command.add_argument("--steps", type=positive, default=4000)
    command.add_argument("--rate", type=float, default=_RATE, help="peak learning rate")
    command.add_argument("--seed", type=positive, default=1)
    command.set_defaults(run_command=_train)

    command = commands.add_parser("validate", help="F of a piano run's frames, or of a bass run's words")
    command.add_argument("run", type=Path)
    command.add_argument("data", type=Path, nargs="+", help=data_help)
    command.set_defaults(run_command=_validate)

    command = commands.add_parser("export", help="write a run as a model folder, checked against PyTorch")
    command.add_argument("run", type=Path)
    command.add_argument("--out", type=Path, required=True)
    command.add_argument("--like", type=Path, required=True, help="model folder that supplies settings and credits")
    command.set_defaults(run_command=_export)

    command = commands.add_parser("compare", help="train each alternative for the same time, and score it")
    command.add_argument("data", type=Path)
    command.add_argument("test", type=Path)
    command.add_argument("--runs", type=Path, required=True, help="folder for the checkpoints")
    command.add_argument("--notes-model", type=Path, required=True, help=notes_help)
    command.add_argument("--seconds", type=positive, default=30, help="processor time for each")
    command.add_argument("--variants", type=lambda text: text.split(","), default=[], help="such as base,lstm")
    command.add_argument("--seed", type=positive, default=1)
    command.set_defaults(run_command=_compare)
