"""The command line. PyTorch is imported only by the commands that need it."""

import argparse
import math
import sys
from pathlib import Path

from neume_training.common import BadInputError
from neume_training.expression import commands as expression
from neume_training.learn.recipes import RECIPES, recipe_of
from neume_training.rhythm import commands as notation
from neume_training.sequence import commands as sequence
from neume_training.song import commands as song


def _prepare(options: argparse.Namespace) -> None:
    from neume_training.material.prepare import prepare_bank
    from neume_training.material.scores import prepare_scores
    from neume_training.material.songs import prepare_songs

    prepare_bank(options.material, options.bank)
    prepare_scores(options.material, options.bank)
    prepare_songs(options.material, options.bank)


def _sources(_: argparse.Namespace) -> None:
    from neume_training.material.sources import REPOSITORIES

    for repository in REPOSITORIES.values():
        print(repository.name, repository.revision, repository.folder, repository.licence, sep="\t")


def _synthesise(options: argparse.Namespace) -> None:
    from neume_training.synth.takes import synthesise

    synthesise(options.bank, options.out, options.hours, options.seed, options.held_out, options.kinds)


def _validation_sets(options: argparse.Namespace) -> None:
    from neume_training.material.validation import write_sets

    write_sets(options.material, options.out)


def _examples(options: argparse.Namespace) -> None:
    from neume_training.song.example import write_song
    from neume_training.synth.examples import write_examples

    write_examples(options.bank, options.out)
    write_song(options.bank, options.out)


def _train(options: argparse.Namespace) -> None:
    from neume_training.learn.train import Plan, train

    plan = Plan(options.steps, options.rate, options.seed, options.start_from, options.compile, options.until)
    train(recipe_of(options.model, options.start_from), options.data, options.run, plan)


def _export(options: argparse.Namespace) -> None:
    from neume_training.learn.export import export

    export(options.run, options.out, options.like, options.int8, options.mix, options.share)


def _validate(options: argparse.Namespace) -> None:
    from neume_training.learn.validate import validate

    for kind, score in validate(
        recipe_of(options.model, options.onnx), options.model == "notes", options.onnx, options.data
    ).items():
        print(f"{kind}\t{score:.3f}")


def _cost(options: argparse.Namespace) -> None:
    from neume_training.learn.cost import report

    print(report(recipe_of(options.model, options.folder), options.folder))


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="neume-training", description="Makes Neume's models.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    data_help = "folders of labels, with the files that `neume features` wrote for their audio"

    commands.add_parser("sources", help="list the repositories that `prepare` needs").set_defaults(run_command=_sources)

    command = commands.add_parser("prepare", help="turn sample libraries and scores into a bank")
    command.add_argument("material", type=Path, help="folder that holds the repositories")
    command.add_argument("--bank", type=Path, required=True)
    command.set_defaults(run_command=_prepare)

    command = commands.add_parser("synthesise", help="write labelled audio")
    command.add_argument("--bank", type=Path, required=True)
    command.add_argument("--out", type=Path, required=True)
    command.add_argument("--hours", type=float, default=1.0)
    command.add_argument("--seed", type=_positive, default=1)
    command.add_argument("--held-out", action="store_true", help="use the validation instruments and scores")
    command.add_argument("--kinds", type=lambda text: text.split(","), default=[], help="such as piano,flute")
    command.set_defaults(run_command=_synthesise)

    command = commands.add_parser("validation-sets", help="write real recordings that training leaves out")
    command.add_argument("material", type=Path, help="folder that holds the repositories")
    command.add_argument("--out", type=Path, required=True)
    command.set_defaults(run_command=_validation_sets)

    command = commands.add_parser("examples", help="write the project's example clips")
    command.add_argument("--bank", type=Path, required=True)
    command.add_argument("--out", type=Path, required=True)
    command.set_defaults(run_command=_examples)

    for name, summary, steps, rate in (
        ("train", "train a model, or resume its run", 20_000, 0.01),
        ("fine-tune", "adapt a trained model to your own labelled folder", 1000, 0.001),
    ):
        command = commands.add_parser(name, help=summary)
        command.add_argument("model", choices=RECIPES)
        command.add_argument("data", type=Path, nargs="+", help=data_help)
        command.add_argument("--run", type=Path, required=True, help="folder for the checkpoint")
        command.add_argument("--from", dest="start_from", type=Path, required=name == "fine-tune", help="a model.onnx")
        command.add_argument("--steps", type=_positive, default=steps)
        command.add_argument("--until", type=_positive, default=math.inf, metavar="STEP", help="pause at this step")
        command.add_argument("--rate", type=float, default=rate, help="peak learning rate")
        command.add_argument("--seed", type=_positive, default=1)
        command.add_argument("--compile", action="store_true", help="use torch.compile; needs a C++ compiler")
        command.set_defaults(run_command=_train)

    command = commands.add_parser("export", help="write a run as a model folder, checked against PyTorch")
    command.add_argument("run", type=Path)
    command.add_argument("--out", type=Path, required=True)
    command.add_argument(
        "--like", type=Path, required=True, help="model folder whose manifest supplies thresholds and credits"
    )
    command.add_argument(
        "--int8",
        type=Path,
        nargs="+",
        default=[],
        metavar="DATA",
        help="also write an 8-bit graph, calibrated on these",
    )
    command.add_argument("--mix", type=Path, metavar="MODEL", help="mix in a model that the run began from or passed")
    command.add_argument("--share", type=float, default=0.3, help="of the model that --mix names")
    command.set_defaults(run_command=_export)

    command = commands.add_parser("validate", help="onset F of an ONNX model for each kind of scene")
    command.add_argument("model", choices=RECIPES)
    command.add_argument("onnx", type=Path)
    command.add_argument("data", type=Path, nargs="+", help=data_help)
    command.set_defaults(run_command=_validate)

    command = commands.add_parser("cost", help="a model's arithmetic, and its speed on one core")
    command.add_argument("model", choices=RECIPES)
    command.add_argument("folder", type=Path)
    command.set_defaults(run_command=_cost)

    song.add_commands(commands.add_parser("song", help="make the model of whole songs"), _positive)
    sequence.add_commands(commands.add_parser("sequence", help="make the models that generate tokens"), _positive)
    expression.add_commands(commands.add_parser("expression", help="hear how notes were played"), _positive)
    notation.add_commands(commands.add_parser("notation", help="make the models rhythm and hands"), _positive)
    return parser


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.run_command(options)
    except (BadInputError, OSError) as error:
        print(f"neume-training: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
