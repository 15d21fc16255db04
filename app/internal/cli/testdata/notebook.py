"""Uses the module as a notebook does. It runs in a folder that 'roscope examples' has written, and that holds pig.edf."""

import csv
import gc
import io
import json
import os
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
import scipy.io
from numpy.testing import assert_allclose, assert_array_equal

import roscope

PROGRAM, TREADMILL = sys.argv[1:3]


def analyze(*arguments: str) -> str:
    return subprocess.run([PROGRAM, "analyze", *arguments], check=True, capture_output=True, text=True).stdout


def children(parent: int) -> list[int]:
    stats = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            stats.append((int(path.parent.name), int(path.read_text().rpartition(")")[2].split()[1])))
        except OSError:  # it has ended meanwhile
            continue
    return [number for number, its_parent in stats if its_parent == parent]


def is_running(number: int) -> bool:
    try:
        return Path(f"/proc/{number}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Results(unittest.TestCase):
    def test_a_cell_shows_what_a_result_holds(self) -> None:
        self.assertEqual(repr(roscope.Result([1], [0], signals={"a": [2]})), "<Result with .time_s, .state, .signals>")
        self.assertIn("at 2 of .time_s and 900 of", repr(roscope.Spectra(np.ones((2, 900)), [1, 2], np.arange(900))))

    def test_tables_and_measures_are_those_of_analyze(self) -> None:
        with roscope.read("pig.edf") as case:
            self.assertEqual(case.origin, "simulated")
            runs: list[tuple[str, str, dict[str, float]]] = [
                ("pulse", "seconds", {"mu": 0.004, "ar_order": 22}), ("cpr-quality", "pauses", {})]
            for method, table, settings in runs:
                flags = ["pig.edf", "--method", method, *(f"--set={name}={value}" for name, value in settings.items())]
                outputs = case.run(method, **settings)
                header, *rows = csv.reader(io.StringIO(analyze(*flags, "--table", table)))
                self.assertEqual(list(outputs.tables[table]), header)
                self.assertGreater(len(rows), 3)
                for cells, column in zip(zip(*rows), outputs.tables[table].values()):
                    if isinstance(column, list):
                        self.assertEqual(column, list(cells))
                    else:
                        assert_allclose(column, [float(cell or "nan") for cell in cells], rtol=1e-11)
                measures = json.loads(analyze(*flags, "--json"))["measures"]
                self.assertEqual(set(outputs.measures), set(measures))
                want = np.array(list(measures.values()), float)
                assert_allclose([outputs.measures[name] for name in measures], want, rtol=1e-11)
            self.assertFalse(np.array_equal(case.run("pulse").state, case.run("pulse", mu=0.02).state, equal_nan=True))

    def test_a_recording_is_what_scipy_reads(self) -> None:
        rows = scipy.io.loadmat(TREADMILL)["sig"]
        case = roscope.read(Path(TREADMILL), rate_hz=125, roles={"ppg": 2, "accel": ["sig 4", 5, 6]},
                            derive="Sum = [sig 2] + [sig 3]")
        assert_array_equal([case[f"sig {i + 1}"].samples for i in range(6)], rows)
        assert_array_equal([axis.samples for axis in case.all("accel")], rows[3:])
        assert_array_equal(case["Sum"].samples, rows[1] + rows[2])
        self.assertEqual((case["ppg"].name, case["ppg"].rate_hz, case.origin), ("sig 2", 125, "recorded"))

    def test_the_weights_are_those_of_the_equations(self) -> None:
        mu, harmonics = 0.003, 4
        pulse = roscope.read("pig.edf").run("pulse", mu=mu, harmonics=harmonics)
        ppg = pulse.signals["filtered"]
        k = np.arange(1, harmonics + 1)
        weights, kept = np.zeros(2 * harmonics), []
        for x, phase, envelope in zip(ppg.samples[:15000], pulse.signals["phase"].samples, pulse.signals["envelope"].samples):
            kept.append(weights)
            waves = envelope * np.column_stack([np.cos(k * phase), np.sin(k * phase)]).ravel()
            weights = weights + 2 * mu * (x - weights @ waves) * waves
        time_s, *columns = pulse.tables["weights"].values()
        want = np.array(kept[10::10])
        self.assertGreater(np.abs(want).max(), 1e-3)
        assert_allclose(np.array(columns).T[:len(want)], want, atol=1e-9)
        assert_allclose(np.array(time_s[:len(want)]), ppg.time_s[10:15000:10])

    def test_the_spectrogram_of_own_arrays_peaks_at_their_rate(self) -> None:
        time_s = 100 + np.arange(40 * 125) / 125
        noise = np.random.default_rng(1).normal(0, 0.1, len(time_s))
        wave = np.sin(2 * np.pi * np.where(time_s < 120, 80, 130) / 60 * time_s) + noise
        events = [roscope.Event(130, 0, "rosc", "A"), roscope.Event(110, 0, "shock", "")]
        case = roscope.from_signals(ppg=roscope.Signal(wave, 125, start_s=100), events=events)
        self.assertEqual(case.events, events[::-1])
        with self.assertWarnsRegex(UserWarning, "pulse: .*compressions"):
            spectra = case.run("pulse").spectra["spectrogram"]
        peaks = spectra.rate_per_min[spectra.power.argmax(axis=1)]
        assert_allclose(np.interp([115, 135], spectra.time_s, peaks), [80, 130], atol=3)

    def test_own_arrays_give_what_their_file_gives(self) -> None:
        read = roscope.read("pig.edf")
        made = roscope.from_signals(ppg=read["ppg"], tti=[read["tti"]])
        assert_array_equal(made.run("pulse").pulse_rate_per_min, read.run("pulse").pulse_rate_per_min)

    def test_a_method_can_be_called_on_a_case(self) -> None:
        @roscope.method(roles=["ppg"], gain=roscope.slider(2, 0, 9), window=roscope.choice("hann", ["flat", "hann"]))
        def run(case: roscope.Case, gain: float = -1, window: str = "") -> roscope.Result:
            return roscope.Result(measures={window: gain * case["ppg"].rate_hz})

        case = roscope.read("pig.edf")
        self.assertEqual([r.measures for r in (run(case), run(case, 3), run(case, window="flat"))],
                         [{"hann": 500}, {"hann": 750}, {"flat": 500}])

    def test_a_case_file_brings_its_parameters_and_runs_no_script(self) -> None:
        Path("named.py").write_text(f"open({os.path.abspath('ran')!r}, 'w')\n")
        case = roscope.read("named.roscope")
        assert_array_equal(case.run("pulse").state, roscope.read("pig.edf").run("pulse", mu=0.02).state)
        with self.assertRaisesRegex(ValueError, "named.py"):
            case.run("named.py")
        self.assertFalse(Path("ran").exists())


class Faults(unittest.TestCase):
    def test_each_is_told_and_the_case_goes_on(self) -> None:
        Path("--trust").write_bytes(bytes(range(256)))
        wave = roscope.Signal(np.ones(10), 125)
        with self.assertRaisesRegex(FileNotFoundError, "gone.edf"):
            roscope.read("gone.edf")
        with self.assertRaisesRegex(ValueError, "^[^\n]*--trust: "):
            roscope.read("--trust")
        with self.assertRaisesRegex(ValueError, "rate_hz="):
            roscope.read(TREADMILL)
        with self.assertRaisesRegex(ValueError, "pleth.*ppg"):
            roscope.from_signals(pleth=wave)
        with self.assertRaisesRegex(ValueError, "ppg.* 2"):
            roscope.from_signals(ppg=[wave] * 9)
        with roscope.read("pig.edf") as case:
            with self.assertRaisesRegex(ValueError, "mu"):
                case.run("pulse", mu=-1)
            with self.assertRaisesRegex(KeyError, "it has .*clean"):
                case.run("pulse").signals["claen"]
            samples = case["ppg"].samples
        self.assertTrue(np.isfinite(samples).all())
        with self.assertRaisesRegex(ValueError, "closed"):
            case["abp"]

    def test_a_missing_program_is_named(self) -> None:
        with mock.patch.dict(os.environ, ROSCOPE_PROGRAM="/nowhere/roscope"), self.assertRaisesRegex(OSError, "/nowhere/roscope"):
            roscope.read("pig.edf")
        remembered = Path("roscope/program.txt")
        self.addCleanup(remembered.write_bytes, remembered.read_bytes())
        remembered.write_text("/moved/roscope\n")
        with mock.patch.dict(os.environ, PATH=""), self.assertRaisesRegex(OSError, "/moved/roscope.*roscope examples"):
            roscope.read("pig.edf")

    def test_an_interrupt_does_not_mix_up_the_replies(self) -> None:
        Path("copy.edf").write_bytes(Path("pig.edf").read_bytes())
        case = roscope.read("copy.edf")

        def interrupt() -> None:
            with mock.patch("roscope._wire.Link.read", side_effect=KeyboardInterrupt), self.assertRaises(KeyboardInterrupt):
                case.run("cpr-quality")

        interrupt()
        self.assertIn("detection_percent", case.run("pulse").measures)
        interrupt()
        subprocess.run([PROGRAM, "convert", "pig.edf", "--to", "30", "-o", "copy.edf"], check=True)
        with self.assertRaisesRegex(RuntimeError, "changed on disk"):
            case.run("pulse")


@unittest.skipUnless(Path("/proc/self/stat").exists(), "the processes are looked up under /proc")
class Processes(unittest.TestCase):
    def test_the_program_ends_with_its_case(self) -> None:
        gc.collect()
        before = len(children(os.getpid()))
        pulse = roscope.read("pig.edf").run("pulse")
        self.assertEqual(len(children(os.getpid())), before + 1)
        self.assertGreater(len(pulse.signals["clean"]), 0)
        del pulse
        self.assertEqual(len(children(os.getpid())), before)

    def test_the_program_ends_when_python_is_killed(self) -> None:
        code = "import roscope, time; case = roscope.read('pig.edf'); print(flush=True); time.sleep(600)"
        with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as python:
            assert python.stdout
            python.stdout.readline()
            programs = children(python.pid)
            python.send_signal(signal.SIGKILL)
        self.assertEqual(len(programs), 1)
        deadline = time.monotonic() + 60
        while is_running(programs[0]):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
