"""Times stitchdyn beside other tools and against its own targets; prints Markdown tables."""

import argparse
import gc
import os
import platform
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import other_tools
import problems
import psutil
import scipy
from problems import TOLERANCE

import stitchdyn as sd
from stitchdyn.exporters.openmodelica_session import find_omc
from stitchdyn.inputs.keys import find_key

SCIPY_METHODS = ("RK23", "RK45", "DOP853", "LSODA", "Radau", "BDF")
ACCEPTED_ERROR = 0.01


class Benchmark:
    def __init__(self, quick, folder):
        self.quick, self.folder = quick, folder
        self.repeats = 1 if quick else 5
        self.drive, self.machine = problems.drive(), problems.machine()

    def fastest(self, function):
        """The least of several times, in seconds."""
        return min(timeit.repeat(function, setup=gc.enable, number=1, repeat=self.repeats))

    def design_cost(self, case, key):
        """Of one more design in a sweep on one core, from the case to a row of the DataFrame."""
        value = find_key(case, key).value

        def sweep(count):
            table = sd.sweep(case, {key: f"{value}:{1.01 * value}:{count}"}, jobs=1, progress=False)
            assert table["error"].isna().all()

        sweep(1)  # builds the FMUs
        count = 100 if self.quick else 500
        return (self.fastest(partial(sweep, 1 + count)) - self.fastest(partial(sweep, 1))) / count

    def best_of_scipy(self, problem):
        """The name and the function of the fastest method that is accurate enough."""
        timed = []
        for method in SCIPY_METHODS[1:4] if self.quick else SCIPY_METHODS:
            script = partial(problem.scipy_script, problem.case, method, TOLERANCE)
            if problem.error(script()) <= ACCEPTED_ERROR:
                timed.append((self.fastest(script), f"SciPy, {method}", script))
        return min(timed)[1:]

    def side_by_side(self, problem):
        name = problem.case.study.capitalize()
        ours = self.design_cost(problem.case, problem.varied)
        yield name, "stitchdyn", ours, 1, problem.error(sd.run(problem.case).metrics)
        tools = [
            self.best_of_scipy(problem),
            ("Our FMU in FMPy", other_tools.plain_fmpy(problem, self.new_folder())),
        ]
        if find_omc() and not self.quick:
            tools.append(("OpenModelica", other_tools.openmodelica(problem, self.new_folder())))
        for tool, design in tools:
            error, seconds = problem.error(design()), self.fastest(design)
            yield name, tool, seconds, seconds / ours, error

    def scaling(self):
        few, many = (200, 2000) if self.quick else (10_000, 100_000)
        start_up, _ = self.sweep_command(1, jobs=1)
        short, long, shared = map(self.sweep_command, (few, many, many), (1, 1, 2))
        for count, jobs, (seconds, memory) in ((few, 1, short), (many, 1, long), (many, 2, shared)):
            each = f"{(seconds - start_up) / count * 1e3:.3f}"
            speed_up = f"{long[0] / seconds:.2f}" if count == many else ""
            yield f"{count:,}", jobs, f"{seconds:.1f}", each, speed_up, f"{memory / 1e6:.0f}"

    def other_figures(self):
        drive, machine = self.drive, self.machine
        coupled, single = (
            self.design_cost(machine.case.replace({"method": method}), machine.varied)
            for method in ("co-simulation", "single-model")
        )
        yield "Co-simulated machine over its single model", f"{coupled / single:.2f}"
        long, short = (
            self.design_cost(drive.case.replace({"seam.run_time": seconds}), drive.varied)
            for seconds in (10, 1)
        )
        yield "A seam of 10 s over one of 1 s", f"{long / short:.1f}"
        for shown, words in (
            ("run --json", ["run", drive.case.file, "--json"]),
            ("--help", ["--help"]),
        ):
            call = partial(subprocess.run, _command(*words), check=True, capture_output=True)
            yield f"`stitchdyn {shown}`, warm", f"{self.fastest(call):.2f} s"

    def sweep_command(self, count, jobs):
        """The whole command's time, and the most memory that its processes held together."""
        vary, out = f"clutch.torque=4.5:5.5:{count}", self.new_folder() / "table.csv"
        words = ["sweep", self.drive.case.file, "--vary", vary, "--out", out, f"--jobs={jobs}"]
        started, memory = time.perf_counter(), 0
        with psutil.Popen(
            _command(*words), stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        ) as sweep:
            while True:
                try:
                    memory = max(memory, _resident(sweep))
                    output, _ = sweep.communicate(timeout=0.25)
                    break
                except subprocess.TimeoutExpired:
                    continue
        assert sweep.returncode == 0, output
        return time.perf_counter() - started, memory

    def new_folder(self):
        return Path(tempfile.mkdtemp(dir=self.folder))


def _command(*words):
    return [sys.executable, "-m", "stitchdyn", *words]


def _resident(process):
    try:
        return sum(each.memory_info().rss for each in [process, *process.children()])
    except psutil.NoSuchProcess:
        return 0


def _processor():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor() or platform.machine()


def print_table(header, rows):
    print(f"\n| {' | '.join(header)} |\n{'|---' * len(header)}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="rough figures, and no OpenModelica")
    quick = parser.parse_args().quick
    print(
        f"{_processor()}, {os.cpu_count()} cores; {platform.system()}, "
        f"Python {platform.python_version()}, SciPy {scipy.__version__}."
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        benchmark = Benchmark(quick, folder)
        print_table(
            ("Problem", "Tool", "One design (ms)", "Times ours", "Greatest error (%)"),
            (
                (name, tool, f"{seconds * 1e3:.2f}", f"{ratio:.1f}", f"{error * 100:.3f}")
                for problem in (benchmark.drive, problems.carriage(), benchmark.machine)
                for name, tool, seconds, ratio, error in benchmark.side_by_side(problem)
            ),
        )
        print_table(
            ("Drive designs", "Jobs", "Command (s)", "One design (ms)", "Speed-up", "Memory (MB)"),
            benchmark.scaling(),
        )
        print_table(("Figure", "Measured"), benchmark.other_figures())


if __name__ == "__main__":
    main()
