"""The simulated nodes, on graphs whose times are known."""

import argparse
import csv
import subprocess
import sys

import pytest
from nodes import LINK_LATENCY, GpuCosts, Node, read_gpu_models
from simulate import PERIOD, ROOT, replay, tiles_for_cores, write_script

SETTINGS = argparse.Namespace(replay=ROOT / "build-simgrid" / "replay", link_speed=1, gpu_memory=1, patience=60)


def chains(count, milliseconds):
    """Steps of independent tiles, as one worker would trace them."""
    return [
        {
            "Name": "geometry",
            "Model": "brume_geometry_3d",
            "Iteration": str(n // count),
            "Tag": f"{n % count:x}",
            "Priority": "0",
            "Footprint": "1f",
            "SubmitTime": "0",
            "StartTime": str(n * milliseconds),
            "EndTime": str((n + 1) * milliseconds),
            "Handles": f"field{n % count} record{n} scratch",
            "Modes": "RW W S",
            "Sizes": "1000 8 1",
        }
        for n in range(PERIOD * count)
    ]


@pytest.mark.parametrize(("cores", "step"), [(1, 80), (4, 20), (8, 10), (16, 10)])
def test_independent_tiles_share_the_cores(cores, step):
    script = "\n".join(write_script(chains(8, 10), GpuCosts(100)))
    assert replay(SETTINGS, script, Node(cores, 0), "eager") == pytest.approx(step, rel=0.01)


@pytest.mark.parametrize(("costs", "step"), [(GpuCosts(50), 40), (GpuCosts(50, {("brume_geometry_3d", 31): 7000}), 14)])
def test_a_gpu_follows_its_bandwidth_or_its_calibration(costs, step):
    script = "\n".join(write_script(chains(2, 1000), costs))
    assert replay(SETTINGS, script, Node(0, 1), "dmdas") == pytest.approx(step, rel=0.02)


@pytest.mark.parametrize(("pinned_gpus", "step"), [(1, 80), (4, 20)])
def test_pinned_tiles_use_just_their_gpus(pinned_gpus, step):
    script = "\n".join(write_script(chains(4, 1000), GpuCosts(50), pinned_gpus))
    assert replay(SETTINGS, script, Node(2, 4), "dmdas") == pytest.approx(step, rel=0.02)


def test_cores_beside_a_gpu_take_the_tiles_that_they_keep_up_with():
    node = Node(4, 1)
    assert (tiles_for_cores(node, 12, 8), tiles_for_cores(node, 12, 50)) == (4, 0)
    script = "\n".join(write_script(chains(12, 800), GpuCosts(8), 1, 4))
    assert replay(SETTINGS, script, node, "dmdas") == pytest.approx(800, rel=0.02)


def test_a_result_comes_back_at_the_speed_of_the_link():
    script = "1\nh 100000000\n" + "t 0 0 1 1 -1 1 0 2\nw 0\nm\n" * 3
    assert replay(SETTINGS, script, Node(0, 1), "eager") == pytest.approx((100 + LINK_LATENCY / 1e3) / PERIOD, rel=0.02)


def test_only_the_gpus_rows_of_a_model_file_are_read(tmp_path):
    rows = [
        f"# Model for {device}_impl0 (Comb0)\n0000001f\t8\t0.0e+00\t{mean}\t0\t0\t0\t10\n"
        for device, mean in (("cpu0", "9e2"), ("cuda0", "3.5e1"))
    ]
    (tmp_path / "brume_heat_3d.node7").write_text("".join(rows))
    assert read_gpu_models(tmp_path) == {("brume_heat_3d", 31): 35}
    with pytest.raises(SystemExit, match="no CUDA time for brume_predict_3d"):
        GpuCosts(1, read_gpu_models(tmp_path)).of("brume_predict_3d", 31, 1)
    with pytest.raises(SystemExit, match="no CUDA time for brume_heat_3d"):
        GpuCosts(1, {("brume_heat_3d", 31): 0}).of("brume_heat_3d", 31, 1)


def test_a_real_case_keeps_to_its_bounds(tmp_path):
    case = [ROOT / "cases" / "rising_bubble_3d.yaml", "--set", "parameters.n=16", "--tiles", "[1,4]"]
    subprocess.run(
        [
            sys.executable,
            "-B",
            ROOT / "perf" / "simulate.py",
            *case,
            "--nodes",
            "1",
            "4",
            "--schedulers",
            "lws",
            "-o",
            tmp_path,
        ],
        check=True,
    )
    one, four = (float(row["simulated_ms_per_step"]) for row in csv.DictReader((tmp_path / "simulated.csv").open()))
    assert 0.99 * one / 4 <= four <= 1.01 * one
