"""What a user's program can rely on, as plain data. The record of a release and the tests both read it from here."""

import csv
import inspect
import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import PurePosixPath

COMMAND_TIMEOUT_S = 900
FOLDERS_WITH_A_FILE_A_PART = ("parts", "dxf", "urdf/meshes")


def run_machinegen(*arguments, cwd):
    """Run the command line and return what it prints. Status 1 is a failing check, which is no error here."""
    command = [sys.executable, "-m", "machinegen", *map(str, arguments)]
    run = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=COMMAND_TIMEOUT_S)
    assert run.returncode in (0, 1), run.stderr
    return run.stdout


def result_keys(result):
    """Map the path of each table in result.json, such as "/axes/x/motor", to its keys.

    "[]" stands for any item of a list, "*" for any part, and "/checks[x.guide.life]" for the check with that id.
    """
    tables = defaultdict(set)

    def visit(value, path):
        if isinstance(value, list):
            for item in value:
                visit(item, f"{path}[]")
        elif isinstance(value, dict):
            tables[path or "/"].update(value)
            for key, item in value.items():
                if path == "/parts":
                    visit(item, "/parts/*")
                elif path == "/checks[]":
                    visit(item, f"/checks[{value['id']}]/{key}")
                else:
                    visit(item, f"{path}/{key}")

    visit(result, "")
    del tables["/parts"]  # the names of the parts follow from the choices, and result_outline lists them
    return {path: sorted(keys) for path, keys in tables.items() if keys}


def result_outline(result):
    """Return the mass, choices, parts, checks and keys of a result.json."""
    return {
        "mass_kg": result["mass_kg"],
        "choices": result["choices"],
        "part_quantities": {name: part["quantity"] for name, part in result["parts"].items()},
        "body_masses_kg": {name: body["mass_kg"] for name, body in result["bodies"].items()},
        "checks": {
            check["id"]: [check["value"], check["bound"], check["limit"], check["unit"]] for check in result["checks"]
        },
        "keys": result_keys(result),
    }


def output_files(folder):
    """Map each file that a build wrote to its columns, which only a CSV file has. "*" stands for any part."""
    files = {}
    for file in sorted(folder.rglob("*")):
        if not file.is_file() or file.name.startswith("."):
            continue
        name = PurePosixPath(file.relative_to(folder).as_posix())
        if str(name.parent) in FOLDERS_WITH_A_FILE_A_PART:
            name = name.with_stem("*")
        files[str(name)] = _columns(file) if file.suffix == ".csv" else []
    return files


def _columns(file):
    """Return the header of a CSV file. A byte order mark stays in the first name, so a change of encoding shows."""
    with file.open(encoding="utf-8", newline="") as lines:
        return next(csv.reader(lines))


def design_keys(kind, cwd):
    """Map each table of a kind's design file, such as "/axes/x", to its keys. "*" stands for a name of the user's."""
    schema = json.loads(run_machinegen("schema", kind, cwd=cwd))
    tables = defaultdict(set)

    def visit(node, path):
        if "$ref" in node:
            visit(schema["$defs"][node["$ref"].split("/")[-1]], path)
        for alternative in [*node.get("anyOf", []), *node.get("oneOf", []), *node.get("allOf", [])]:
            visit(alternative, path)
        for key, child in node.get("properties", {}).items():
            tables[path or "/"].add(key)
            visit(child, f"{path}/{key}")
        for child in [node.get("additionalProperties"), *node.get("patternProperties", {}).values()]:
            if isinstance(child, dict):
                visit(child, f"{path}/*")

    visit(schema, "")
    return {path: sorted(keys) for path, keys in tables.items()}


def command_flags(cwd):
    """Map each command to the flags that its help lists. The command "" is the program itself."""
    overview = run_machinegen("--help", cwd=cwd)
    commands = re.findall(r"^ {4}(\w+)", overview.partition("commands:")[2], re.MULTILINE)
    helps = {command: run_machinegen(command, "--help", cwd=cwd) for command in commands}
    return {command: _listed_flags(text) for command, text in {"": overview, **helps}.items()}


def _listed_flags(help_text):
    headings = re.findall(r"^  (-.*?)(?:  |$)", help_text, re.MULTILINE)
    return sorted(flag for heading in headings for flag in re.findall(r"(?<!\S)--?[a-z][\w-]*", heading))


def python_exports(package):
    """Map each exported function to its parameters, and each exported error to the classes that catch it."""
    exports = {}
    for name in package.__all__:
        export = getattr(package, name)
        if inspect.isclass(export):
            exports[name] = {"bases": [base.__name__ for base in export.__mro__[1:]]}
        else:
            parameters = inspect.signature(export).parameters.values()
            exports[name] = {
                "positional": [each.name for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD],
                "keywords": [each.name for each in parameters if each.kind is each.KEYWORD_ONLY],
                "required": [each.name for each in parameters if each.default is each.empty],
            }
    return exports
