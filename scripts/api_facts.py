"""What weft promises to its users, as lines of the form "subject: particulars"."""

import re
from pathlib import Path

import f77_includes
from c_api import Api, Function, Variable, add_statement, read_api
from f77_signatures import External, Role, callback, externals, host_type
from module_facts import module_facts


def c_list(parameters: list[Variable]) -> str:
    """With the names, or two arguments of one type could change places unseen."""
    return f"({', '.join(parameter.declaration for parameter in parameters)})"


def c_fact(word: str, function: Function) -> str:
    result = function.result.declaration.removesuffix(function.name)
    return f"{word} {function.name}: {result}{c_list(function.parameters)}"


def c_facts(api: Api) -> set[str]:
    return {*(f"constant {name}: {value}" for name, value in api.constants.items()),
            *(f"handle {name}" for name in api.handles),
            *(f"callback {name}: {c_list(items)}" for name, items in api.callbacks.items()),
            *(c_fact("call", function) for function in api.functions)}


def inline_facts(folder: Path) -> set[str]:
    api = Api()
    for header in folder.glob("*.h"):
        text = header.read_text(encoding="utf-8")
        for opening in re.findall(r"^static inline ([^{]*)\{", text, re.MULTILINE):
            add_statement(api, " ".join(opening.split()))
    return {c_fact("inline", function) for function in api.functions}


def f77_fact(word: str, signature: External) -> str:
    dummies = (f"{host_type(item)} {item.name}{'(*)' * (item.role == Role.ARRAY)}"
               for item in signature.dummies)
    return f"{word} {signature.name}: ({', '.join(dummies)})"


def is_statement(line: str) -> bool:
    return not line.startswith("!")


def f77_facts(api: Api) -> set[str]:
    """A compiled host holds the places of the nulls in their COMMON block."""
    nulls = (f"null {name}: {kind}, item {place} of /{f77_includes.BLOCK}/"
             for place, (name, kind) in enumerate(f77_includes.NULLS.items(), 1))
    names = re.findall(r"\bWEFTF_\w+", " ".join(filter(is_statement, f77_includes.plain(api))))
    return {*(f77_fact("external", signature) for signature in externals(api)),
            *(f77_fact("callback", callback(api, name)) for name in api.callbacks),
            *nulls, *(f"weftf.h has {name}" for name in names)}


def interval(values: str) -> str:
    least, _, most = values.replace(" or more", " to inf").partition(" to ")
    return f"{'-inf' if least in ('', 'up') else least} to {most or 'inf'}"


def row_facts(kind: str, row: str) -> set[str]:
    key, form, default, values, unit, meaning = (cell.strip() for cell in row.split("|")[1:7])
    name = f"{kind}.{key.strip('`')}"
    facts = {f"key {name}: {form}, {default or 'empty'}{f', in {unit}' if unit else ''}"}
    if words := re.findall("`(.*?)`", values):
        facts |= {f"word {name} = {word}" for word in words}
    elif default != "read-only":
        facts.add(f"free text {name}" if form == "string" else f"range {name}: {interval(values)}")
    if meaning.endswith("Ranks may differ."):
        facts.add(f"each rank's own {name}")
    return facts


def key_facts(page: str) -> set[str]:
    facts = set()
    for section in page.split("\n## ")[1:]:
        kind = section.partition("\n")[0]
        for row in re.findall(r"^\| `.*", section, re.MULTILINE):
            facts |= row_facts(kind, row)
        measures = section.partition("\nMeasures:")[2]
        facts |= {f"measure {kind}.{name}" for name in re.findall("`(.*?)`", measures)}
    return facts


def present_facts(root: Path) -> set[str]:
    api = read_api(root / "capi/include/weft")
    return (c_facts(api) | inline_facts(root / "capi/include") | f77_facts(api)
            | key_facts((root / "docs/keys.md").read_text(encoding="utf-8"))
            | module_facts(root / "fortran"))
