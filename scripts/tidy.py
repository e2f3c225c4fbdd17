#!/usr/bin/env python3
"""Runs clang-tidy on C and C++ files, skipping those that passed before and have not changed.

A pass is kept in the user's cache folder, with a hash of every file that the compiler read. Paths
in it are relative to the checkout, so all clones share it.

Nearly all of clang-tidy's time goes to the standard library, GoogleTest and Highway. So the C++
files of a folder are checked as one, apart from those whose names then clash.
"""

import argparse
import concurrent.futures
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TIDY = "clang-tidy-19"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "weft/tidy"
DAYS_KEPT = 30
LARGEST_BATCH = 40

# The build reports the compiler's warnings, and one of Highway's targets shows a whole kernel.
LEAN_PARSING = ["-w", "-DHWY_COMPILE_ONLY_STATIC"]


@functools.cache
def hash_of(path: str) -> str:
    file = Path(path)
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else "absent"


@functools.cache
def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


def without_root(text: str) -> str:
    return text.replace(f"{Path.cwd()}/", "")


def read_flags(build: Path) -> dict[str, list[str]]:
    """The flags that decide how each compiled file is parsed, less those yet to be generated."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        if not os.path.exists(entry["file"]):
            continue
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        kept = [word for word in words if word.startswith(("-D", "-I", "-isystem", "-std"))]
        flags[os.path.relpath(os.path.realpath(entry["file"]))] = kept
    return flags


def flags_of(source: str, known: dict[str, list[str]]) -> list[str]:
    """A file that this build leaves out borrows the flags of its nearest neighbour."""
    alike = [name for name in sorted(known) if Path(name).suffix == Path(source).suffix]
    nearest = max(alike, key=lambda name: len(os.path.commonpath([name, source])))
    # Clang's own omp.h is in a package that conflicts with other versions, so GCC's serves.
    openmp = ["-fopenmp=libgomp", "-idirafter", output_of("gcc", "-print-file-name=include"),
              "-D__malloc__(...)="]
    return known[nearest] + openmp + LEAN_PARSING


def source_for(name: str, known: dict[str, list[str]]) -> str:
    """A header is checked through its own source, or else through one that includes it."""
    if not name.endswith(".h"):
        return name
    candidates = sorted({*known, *(str(file) for file in Path(name).parent.glob("*.h"))} - {name})
    mention = re.compile(rf'#include ["<](.*/)?{re.escape(Path(name).name)}[">]')
    users = [user for user in candidates if Path(user).suffix in (".c", ".cpp", ".h")
             and mention.search(Path(user).read_text(encoding="utf-8"))]
    if not users:
        return ""
    best = max(users, key=lambda user: (user in known, len(os.path.commonprefix([user, name]))))
    return source_for(best, known)


def record_of(source: str, flags: list[str]) -> Path:
    settings = [hash_of(".clang-tidy"), hash_of(__file__)]
    identity = [output_of(TIDY, "--version"), settings, source, hash_of(source), flags]
    return CACHE / hashlib.sha256(without_root(json.dumps(identity)).encode()).hexdigest()


def has_passed(record: Path) -> bool:
    try:
        hashes = json.loads(record.read_text(encoding="utf-8"))
        record.touch()
    except (OSError, ValueError):
        return False
    return all(hash_of(path) == digest for path, digest in hashes.items())


def remember(source: str, flags: list[str], headers: list[str], started: float) -> None:
    if any(os.path.getmtime(path) > started for path in [source, *headers]):
        return
    try:
        CACHE.mkdir(parents=True, exist_ok=True)
        hashes = {without_root(path): hash_of(path) for path in headers}
        record_of(source, flags).write_text(json.dumps(hashes), encoding="utf-8")
    except OSError as error:
        print(f"The pass cannot be cached: {error}", file=sys.stderr)


def join(sources: list[str], folder: Path) -> str:
    """Writes one file that stands for all. Named namespaces keep their private names apart."""
    for number, source in enumerate(sources):
        text = re.sub(r"(?m)^namespace \{", f"inline namespace file_{number} {{",
                      Path(source).read_text(encoding="utf-8"))
        (folder / Path(source).name).write_text(text, encoding="utf-8")
    whole = folder / "all.cc"
    whole.write_text("".join(f'#include "{Path(source).name}"\n' for source in sources))
    return str(whole)


def run_tidy(sources: list[str], flags: list[str]) -> tuple[str, list[str]]:
    """The findings in some files of one folder, if any, and the headers that were read."""
    home = Path(sources[0]).parent
    with tempfile.TemporaryDirectory() as scratch:
        unit = sources[0] if len(sources) == 1 else join(sources, Path(scratch))
        make_rule = Path(scratch) / "rule"
        result = subprocess.run([TIDY, "--quiet", "--config-file=.clang-tidy", unit, "--", *flags,
                                 f"-iquote{home}", f"-Wp,-MD,{make_rule}"],
                                capture_output=True, text=True)
        rule = make_rule.read_text(encoding="utf-8") if make_rule.exists() else ""
    headers = [path for path in shlex.split(rule.replace("\\\n", " "))[1:]
               if not path.startswith(scratch)]
    if result.returncode == 0:
        return "", headers
    findings = result.stdout or result.stderr or f"{TIDY} crashed on {unit}\n"
    return findings.replace(scratch, str(home.resolve())), headers


def check(sources: list[str], flags: list[str], started: float) -> str:
    findings, headers = run_tidy(sources, flags)
    blamed = {os.path.relpath(path) for path in re.findall(r"(?m)^(.+):\d+:\d+: error", findings)}
    others = [source for source in sources if source not in blamed]
    if "clang-diagnostic-error" in findings:
        if len(sources) == 1:
            return findings
        # Names may clash only because the files were joined.
        batches = [[source] for source in sources if source in blamed or others == sources]
        batches += [others] if 0 < len(others) < len(sources) else []
        return "".join(check(batch, flags, started) for batch in batches)
    if not findings or (blamed and blamed <= set(sources)):
        for source in others:
            remember(source, flags, headers, started)
    return findings


def batches_of(sources: list[str], known: dict[str, list[str]]) -> list[list[str]]:
    """C is quick alone, and a file that this build leaves out may define what another does."""
    groups: dict[str, list[str]] = {}
    for source in sources:
        joins = source.endswith(".cpp") and source in known
        kin = shlex.join([str(Path(source).parent), *known[source]]) if joins else source
        groups.setdefault(kin, []).append(source)
    batches = [group[first:first + LARGEST_BATCH] for group in groups.values()
               for first in range(0, len(group), LARGEST_BATCH)]
    return sorted(batches, key=len, reverse=True)


def forget_old_passes() -> None:
    for record in CACHE.glob("*"):
        if time.time() - record.stat().st_mtime > DAYS_KEPT * 86400:
            record.unlink(missing_ok=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("build", type=Path, help="the folder of compile_commands.json")
    parser.add_argument("files", nargs="+", help="relative to the checkout, where this is run")
    arguments = parser.parse_args()
    started = time.time()

    known = read_flags(arguments.build)
    sources = sorted({source_for(name, known) for name in arguments.files} - {""})
    flags = {source: flags_of(source, known) for source in sources}
    changed = [source for source in sources if not has_passed(record_of(source, flags[source]))]
    print(f"{len(changed)} of {len(sources)} files have changed since they passed", flush=True)

    clean = True
    with concurrent.futures.ThreadPoolExecutor(arguments.jobs) as pool:
        for findings in pool.map(lambda batch: check(batch, flags[batch[0]], started),
                                 batches_of(changed, known)):
            print(findings, end="", flush=True)
            clean = clean and not findings
    forget_old_passes()
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main())
