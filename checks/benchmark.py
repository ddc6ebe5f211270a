#!/usr/bin/env python3
"""Times Neume beside Basic Pitch, on the same audio and the same core. For Linux.

Installs Basic Pitch from PyPI into a virtual environment of its own on first use, and needs the ffmpeg
program. The recordings are joined, and cut into previews and songs as 44.1 kHz stereo FLAC.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PEER = "basic-pitch==0.4.0"
# Left to itself, pip would install TensorFlow for it.
PEER_NEEDS = ["onnxruntime==1.28.0", "librosa", "mir_eval", "pretty_midi", "resampy", "scikit-learn", "setuptools<80"]
PEER_PROGRAM = """
import sys
import time
import onnxruntime

# One thread, as Neume has; by default the library would spin a thread for each core of the machine.
options, Session = onnxruntime.SessionOptions(), onnxruntime.InferenceSession
options.intra_op_num_threads = 1
onnxruntime.InferenceSession = lambda path, **rest: Session(path, options, **rest)

from basic_pitch import FilenameSuffix, build_icassp_2022_model_path
from basic_pitch.inference import Model, predict

model = Model(build_icassp_2022_model_path(FilenameSuffix.onnx))
predict(sys.argv[2], model)
started = time.monotonic()
for index, path in enumerate(sys.argv[3:]):
    predict(path, model)[1].write(f"{sys.argv[1]}/{index}.mid")
print("warm", time.monotonic() - started)
"""
PREVIEW_SECONDS, SONG_SECONDS = 30, 240
SETTLE_SECONDS, IDLE_SECONDS = 60, 60
PARTS = ["peer", "kafka", "scaling", "idle"]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_megabytes: int
    log: str


def run(command: list[str | Path], cores: int) -> Run:
    """The whole process, held to so many cores."""
    allowed = ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores]))
    with tempfile.TemporaryFile("w+") as log:
        started = time.monotonic()
        with subprocess.Popen(["taskset", "-c", allowed, *command], stdout=log, stderr=log) as process:
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - started
        log.seek(0)
        if status:
            sys.exit(f"{command[0]} failed:\n{log.read()}")
        return Run(seconds, usage.ru_maxrss // 1024, log.read())


def peer_python(venv: Path) -> Path:
    python = venv / "bin/python"
    if not list(venv.glob("lib/*/site-packages/basic_pitch")):
        subprocess.run([sys.executable, "-m", "venv", venv], check=True)
        for packages in (PEER_NEEDS, ["--no-deps", PEER]):
            subprocess.run([python, "-m", "pip", "install", "--quiet", *packages], check=True)
    return python


class Bench:
    """The audio, and the ways to run Neume on it."""

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options, self.scratch, self.seconds = options, scratch, 60 * options.minutes
        self._joined = scratch / "joined.raw"
        with self._joined.open("wb") as joined:
            for path in options.audio:
                decode = ["ffmpeg", "-v", "error", "-i", path.resolve(), "-f", "s16le", "-ar", "44100", "-ac", "2", "-"]
                subprocess.run(decode, stdout=joined, check=True)

    def clips(self, length: int, total: int) -> Path:
        """A folder of files of that length, which go round the recordings."""
        folder, frame = self.scratch / f"{length}-of-{total}", 44100 * 4
        if not folder.exists():
            folder.mkdir()
            # FFmpeg loops the audio: held here, it would count towards each child's peak memory.
            for start in range(0, total - length + 1, length):
                source = ["-stream_loop", "-1", "-f", "s16le", "-ar", "44100", "-ac", "2", "-i", str(self._joined)]
                offset = start % (self._joined.stat().st_size // frame)
                cut = ["-ss", str(offset), "-t", str(length), str(folder / f"{start}.flac")]
                subprocess.run(["ffmpeg", "-v", "error", *source, *cut], check=True)
        return folder

    def neume(self, audio: Path, cores: int, *flags: str | Path) -> Run:
        command = [self.options.neume, "transcribe", audio, "--out", self.scratch / "out", f"--threads={cores}", *flags]
        repeats = 1 if "--data-dir" in flags else self.options.repeats
        return min((run(command, cores) for _ in range(repeats)), key=lambda each: each.seconds)


def report(name: str, seconds: int, result: Run) -> Run:
    speed = f"{seconds / result.seconds:5.0f} times real time"
    print(f"{name:<48}{result.seconds:7.1f} s  {speed}  {result.peak_megabytes:5} MB", flush=True)
    for stages in re.findall("Seconds by stage.*", result.log):
        print(f"  {stages}")
    return result


def beside_the_peer(bench: Bench) -> None:
    """Neume's time is its whole process. Basic Pitch's starts once it has loaded and heard one file."""
    python, first = peer_python(bench.options.venv), bench.clips(PREVIEW_SECONDS, PREVIEW_SECONDS) / "0.flac"
    for name, length in (("Previews", PREVIEW_SECONDS), ("Songs", SONG_SECONDS)):
        seconds = bench.seconds // length * length
        audio = bench.clips(length, seconds)
        whole = run([python, "-c", PEER_PROGRAM, bench.scratch, first, *sorted(audio.iterdir())], 1)
        warm = float(re.findall(r"warm (\S+)", whole.log)[0])
        report(f"{name}: Basic Pitch, warm, notes", seconds, Run(warm, whole.peak_megabytes, ""))
        for work, flags in (("notes", ["--formats=notes"]), ("everything", [])):
            ours = report(f"{name}: Neume, {work}", seconds, bench.neume(audio, 1, "--direct", "--timings", *flags))
            print(f"  {warm / ours.seconds:.2f} times Basic Pitch")


def through_kafka(bench: Bench) -> None:
    """Through Kafka every format is made, so --direct makes them too."""
    one, previews = bench.clips(PREVIEW_SECONDS, PREVIEW_SECONDS), bench.clips(PREVIEW_SECONDS, bench.seconds)
    data, net = bench.scratch / "data", []
    for name, flags in (("--direct", ["--direct"]), ("through Kafka", [])):
        cold = report(f"One preview, {name}", PREVIEW_SECONDS, bench.neume(one, 2, "--formats=all", *flags))
        every = bench.neume(previews, 2, "--formats=all", *(flags or ["--data-dir", str(data)]))
        net.append(report(f"Previews, {name}, two cores", bench.seconds, every).seconds - cold.seconds)
    print(f"  Kafka gives {net[0] / net[1]:.2f} of --direct, each less the time of one preview")
    report_bytes("Previews", data, bench.seconds)
    bench.neume(bench.clips(SONG_SECONDS, 2 * SONG_SECONDS), 2, "--data-dir", bench.scratch / "song-data")
    report_bytes("Songs", bench.scratch / "song-data", 2 * SONG_SECONDS)


def report_bytes(name: str, data: Path, seconds: int) -> None:
    def gigabytes(*patterns: str) -> str:
        size = sum(path.stat().st_size for each in patterns for path in data.rglob(each) if path.is_file())
        return f"{size / seconds * 3600 * 1000 / 1e9:.1f}"

    topics = {"all topics": "neume*", "audio": "neume.audio*", "features": "neume.features*"}
    sizes = [f"{topic} {gigabytes(f'{pattern}/*.log')}" for topic, pattern in topics.items()]
    print(f"{name}, GB for 1,000 hours: {', '.join(sizes)}; results in the store {gigabytes('runs/*/*')}")


def scaling(bench: Bench) -> None:
    tenth = max(1, bench.seconds // 10 // PREVIEW_SECONDS) * PREVIEW_SECONDS
    for name, short, long in (("One file", tenth, 10 * tenth), ("Previews", PREVIEW_SECONDS, PREVIEW_SECONDS)):
        part = report(f"{name}: a tenth", tenth, bench.neume(bench.clips(short, tenth), 1, "--direct"))
        whole = report(f"{name}: the whole", 10 * tenth, bench.neume(bench.clips(long, 10 * tenth), 1, "--direct"))
        print(f"  Ten times the audio takes {whole.seconds / part.seconds:.1f} times as long")


def idle(bench: Bench) -> None:
    def processor_seconds() -> float:
        fields = Path(f"/proc/{serve.pid}/stat").read_text(encoding="utf-8").rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    command = [bench.options.neume, "serve", "--data-dir", bench.scratch / "idle", "--port=0", "--kafka-port=0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as serve:
        time.sleep(SETTLE_SECONDS)
        if serve.poll() is not None:
            sys.exit("neume serve did not start")
        before = processor_seconds()
        time.sleep(IDLE_SECONDS)
        share = (processor_seconds() - before) / IDLE_SECONDS
        resident = re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{serve.pid}/status").read_text(encoding="utf-8"))[0]
        serve.terminate()
    print(f"An idle serve: {share:.1%} of a core, {int(resident) // 1024} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=60, help="of audio for each row; 4 or more")
    parser.add_argument("--audio", type=Path, nargs="+", default=sorted(ROOT.glob("examples/*.flac")))
    parser.add_argument("--neume", type=Path, default=ROOT / "neume")
    parser.add_argument("--venv", type=Path, default=Path.home() / ".cache/neume-benchmark")
    parser.add_argument("--repeats", type=int, default=1, help="take the quickest of so many runs of Neume")
    parser.add_argument("--only", choices=PARTS, nargs="+", default=PARTS)
    parser.add_argument("--peer-only", action="store_const", const=PARTS[:1], dest="only", help="as --only peer")
    options = parser.parse_args()
    if 60 * options.minutes < SONG_SECONDS:
        parser.error("--minutes must be 4 or more")
    subprocess.run([options.neume, "--version"], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for name, measure in zip(PARTS, (beside_the_peer, through_kafka, scaling, idle), strict=True):
            if name in options.only:
                measure(bench)


if __name__ == "__main__":
    main()
