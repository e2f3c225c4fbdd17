"""The public procedures of the module weft and their dummy arguments, read from its sources.

A fact names the inner module and the specific too, since a compiled host links to those.
"""

import re
from pathlib import Path


def statements(path: Path) -> str:
    """One to a line, without comments and indentation."""
    text = re.sub(r"^\s*!.*\n", "", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return re.sub(r"^ +", "", re.sub(r"&\s+", "", text), flags=re.MULTILINE)


def items(text: str) -> list[str]:
    """Splits at the commas that are outside parentheses, and drops all blanks."""
    found, depth = [""], 0
    for letter in text.replace(" ", ""):
        depth += {"(": 1, ")": -1}.get(letter, 0)
        if letter == "," and depth == 0:
            found.append("")
        else:
            found[-1] += letter
    return [item for item in found if item]


def declarations(body: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for attributes, entities in re.findall(r"^([^\n\"]*?) :: (.*)", body, re.MULTILINE):
        kind, *others = items(attributes)
        seen_by_host = sorted(set(others) - {"target"})
        for entity in items(entities):
            name = re.split(r"\W", entity)[0]
            found.setdefault(name, " ".join([kind, *seen_by_host, entity.partition("!")[0]]))
    return found


def signature(text: str, name: str) -> str:
    match = re.search(rf"^(?!end )(.*?)(subroutine|function) {name}\((.*?)\)(.*?)\n((?s:.*?))"
                      rf"^end \2 {name}$", text, re.MULTILINE)
    if not match:
        raise ValueError(f"cannot find the procedure {name}")
    prefix, word, dummies, suffix, body = match.groups()
    declared = declarations(body)
    if missing := set(items(dummies)) - set(declared):
        raise ValueError(f"{name} must declare {', '.join(sorted(missing))} with ::")
    listed = f"({', '.join(declared[dummy] for dummy in items(dummies))})"
    if word == "subroutine":
        return listed
    result = re.search(r"result\((\w+)\)", suffix)
    return f"{listed} gives {declared.get(result[1] if result else name, prefix.strip())}"


def specifics(text: str, name: str) -> list[str]:
    generic = re.search(rf"^interface {name}\n(.*?)^end interface", text, re.MULTILINE | re.DOTALL)
    if not generic:
        return [name]
    return items(",".join(re.findall(r"module procedure (.*)", generic[1])))


def module_facts(folder: Path) -> set[str]:
    facts = set()
    uses = re.findall(r"^use (\w+), only: (.*)", statements(folder / "weft.f90"), re.MULTILINE)
    for module, names in uses:
        text = statements(folder / f"{module}.f90")
        facts |= {f"module {name} as {module}.{specific}: {signature(text, specific)}"
                  for name in items(names) for specific in specifics(text, name)}
    return facts
