"""Record what a release of machinegen reads and writes, for the tests beside this script.

    git worktree add ../release COMMIT
    python tests/release/record.py ../release tests/release/0.1.0

Every figure and file comes from the code in that checkout.
"""

import argparse
import csv
import importlib
import json
import os
import shutil
import sys
import tempfile
import tomllib
from pathlib import Path

import outline

SMALL_MILL = ["axes.x.travel=500mm", "axes.y.travel=350mm", "axes.z.travel=250mm", "workpiece.mass=80kg"]

# Designs with options that no example has. Each is an example and the keys that are set on it.
VARIANTS = {
    "mill-with-rotary-table": ["gantry-mill", "rotary_table.table.diameter=400mm"],
    "mill-with-counterbalance": ["gantry-mill", *SMALL_MILL, "axes.z.counterbalance=80%"],
    "high-rail-mill-with-racks": ["high-rail-mill", "axes.x.drive=rack", "axes.x.positioning=0.2mm"],
    "vertical-axis-with-stepper": [
        "linear-axis",
        "axes.x.incline=90deg",
        "axes.x.motor_type=stepper",
        "axes.x.mounting=pillow-block",
        "axes.x.screw_series=SFU",
        "axes.x.travel=300mm",
        "axes.x.rapid=3m/min",
        "axes.x.positioning=0.3mm",
        "payload.mass=20kg",
    ],
    "axis-with-rack": ["linear-axis", "axes.x.drive=rack", "axes.x.positioning=0.2mm"],
}

# A user's rows: the family, the key that pins the row, the bundled row that it is copied from, and what is changed.
USER_ROWS = [
    ("guides", "axes.x.guide", "HGH20CA", {"designation": "my-guide", "dynamic_load_n": "25000"}),
    ("ball-screws", "axes.x.screw", "R16-16K2-FDC", {"designation": "my-screw", "nut_mass_kg": "0.6"}),
    ("couplings", "axes.x.coupling", "GWB AKN 18", {"designation": "my-coupling", "mass_kg": "0.15"}),
    ("servos", "axes.x.motor", "HC52", {"designation": "my-servo", "rated_torque_nm": "2.5", "mass_kg": "5.5"}),
    ("buffers", "axes.x.buffer", "generic-buffer-25", {"mass_kg": "0.025"}),  # replaces the bundled row
]
USER_DESIGN = "axis-with-user-catalog"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checkout", type=Path, help="the source of the release")
    parser.add_argument("record", type=Path, help="the folder to write")
    parser.add_argument("--builds", type=Path, help="keep the builds here, and use those that are there already")
    arguments = parser.parse_args()

    checkout = arguments.checkout.resolve()
    if not (checkout / "machinegen" / "__init__.py").exists():
        parser.error(f"{checkout} is no checkout of machinegen")
    # The checkout comes before an installed machinegen, in this process and in its children.
    sys.path.insert(0, str(checkout))
    os.environ["PYTHONPATH"] = str(checkout)

    with tempfile.TemporaryDirectory() as scratch:
        builds = (arguments.builds or Path(scratch)).resolve()
        builds.mkdir(parents=True, exist_ok=True)
        record_release(checkout, arguments.record.resolve(), builds)


def record_release(checkout, record, builds):
    """Write the user catalogue, the designs with their results, and the interface."""
    examples = {file.stem: file for file in sorted(checkout.glob("machinegen/machines/*/*.toml"))}
    kinds = sorted({tomllib.loads(file.read_text(encoding="utf-8"))["machine"] for file in examples.values()})
    (record / "designs").mkdir(parents=True, exist_ok=True)

    user_pins = write_user_catalog(record / "catalog", builds)
    record_design(USER_DESIGN, ["linear-axis", *user_pins], record, builds, "--catalog", record / "catalog")
    for name, variant in VARIANTS.items():
        record_design(name, variant, record, builds)
    for name in examples:
        record_design(name, [name], record, builds, "--format", "all")

    interface = {
        "exports": outline.python_exports(importlib.import_module("machinegen")),
        "flags": outline.command_flags(cwd=builds),
    }
    write_json(record / "interface.json", interface)
    write_json(record / "design-keys.json", {kind: outline.design_keys(kind, cwd=builds) for kind in kinds})
    write_json(record / "output-files.json", {name: outline.output_files(builds / name) for name in examples})


def write_user_catalog(folder, builds):
    """Fill in the release's templates as a user would, and return the keys that pin the rows."""
    pins = []
    for family, key, bundled, changes in USER_ROWS:
        file = folder / f"{family}.csv"
        file.unlink(missing_ok=True)
        outline.run_machinegen("catalog", family, bundled, "--template", "-o", file, cwd=builds)
        with file.open(encoding="utf-8-sig", newline="") as lines:
            help_row, row = csv.DictReader(lines)
        row |= changes | {"maker": "", "source": f"Test data, changed from {bundled}"}
        with file.open("w", encoding="utf-8-sig", newline="") as lines:
            writer = csv.DictWriter(lines, fieldnames=list(help_row))
            writer.writeheader()
            writer.writerows([help_row, row])
        pins.append(f"{key}={row['designation']}")
    return pins


def record_design(name, design, record, builds, *options):
    """Build an example with some keys set, and keep its pinned file and the outline of its result."""
    print(name, flush=True)
    example, *keys = design
    folder = builds / name
    if not folder.exists():
        settings = [f"--set={key}" for key in [f"name={name}", *keys]]
        outline.run_machinegen("build", example, "-o", folder, *settings, *options, cwd=builds)
    shutil.copyfile(folder / f"{name}.pinned.toml", record / "designs" / f"{name}.pinned.toml")
    result = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    write_json(record / "designs" / f"{name}.json", outline.result_outline(result))


def write_json(file, sections):
    """Write JSON with a line for each entry of each section."""
    blocks = []
    for title, section in sections.items():
        if isinstance(section, dict):
            lines = [f"    {json.dumps(key)}: {json.dumps(value)}" for key, value in section.items()]
            text = "{\n" + ",\n".join(lines) + "\n  }"
        else:
            text = json.dumps(section)
        blocks.append(f"  {json.dumps(title)}: {text}")
    file.write_text("{\n" + ",\n".join(blocks) + "\n}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
