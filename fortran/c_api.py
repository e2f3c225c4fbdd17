"""Reads the declarations of weft's C headers, which keep to a small part of C."""

import re
from dataclasses import dataclass, field
from pathlib import Path


class HeaderError(Exception):
    """A declaration that the bindings cannot express."""


@dataclass(frozen=True)
class Variable:
    """A parameter, or a function's name with the type of its result."""

    name: str
    base: str
    is_const: bool
    is_pointer: bool
    extent: str = ""  # As in "[3]".

    @property
    def declaration(self) -> str:
        star = "*" if self.is_pointer and not self.extent else ""
        return f"{'const ' * self.is_const}{self.base}{star} {self.name}{self.extent}"


@dataclass(frozen=True)
class Function:
    result: Variable
    parameters: list[Variable]

    @property
    def name(self) -> str:
        return self.result.name


@dataclass
class Api:
    constants: dict[str, int] = field(default_factory=dict)
    handles: list[str] = field(default_factory=list)
    callbacks: dict[str, list[Variable]] = field(default_factory=dict)
    functions: list[Function] = field(default_factory=list)

    def is_handle(self, variable: Variable) -> bool:
        return variable.base in self.handles or variable.base == "weft_object"


def statements(header: str) -> list[str]:
    """The header's declarations, each on one line, without comments and preprocessor lines."""
    text = re.sub(r"/\*.*?\*/|//[^\n]*", " ", header, flags=re.DOTALL)
    text = re.sub(r"#ifdef __cplusplus.*?#endif", " ", text, flags=re.DOTALL)
    if macro := re.search(r"^\s*#\s*define +(\w+)[ (]+\S", text, flags=re.MULTILINE):
        raise HeaderError(f"Fortran cannot see the macro {macro[1]}; make it an enum")
    text = re.sub(r"^\s*#.*$", " ", text, flags=re.MULTILINE)
    return [" ".join(part.split()) for part in text.split(";") if part.strip()]


def parse_variable(text: str) -> Variable:
    match = re.fullmatch(r"(const )?(\w+)( ?\* ?| )(\w+)(\[\d*\])?", text.strip())
    if not match:
        raise HeaderError(f'cannot read "{text.strip()}"')
    const, base, star, name, extent = match.groups()
    return Variable(name, base, bool(const), "*" in star or bool(extent), extent or "")


def parse_parameters(text: str) -> list[Variable]:
    return [] if text == "void" else [parse_variable(part) for part in text.split(",")]


def parse_constant(text: str) -> tuple[str, int]:
    match = re.fullmatch(r"(WEFT_\w+) = (-?\d+)", text.strip())
    if not match:
        raise HeaderError(f'"{text.strip()}" must have the form WEFT_NAME = number')
    return match[1], int(match[2])


def add_statement(api: Api, statement: str) -> None:
    if match := re.fullmatch(r"enum \{(.*?),? ?\}", statement):
        api.constants.update(parse_constant(item) for item in match[1].split(","))
    elif match := re.fullmatch(r"typedef struct \w+ ?\* ?(\w+)", statement):
        api.handles.append(match[1])
    elif match := re.fullmatch(r"typedef int \(\*(\w+)\)\(([^()]*)\)", statement):
        api.callbacks[match[1]] = parse_parameters(match[2])
    elif statement == "typedef void* weft_object":
        pass
    elif match := re.fullmatch(r"([^()]+)\(([^()]*)\)", statement):
        api.functions.append(Function(parse_variable(match[1]), parse_parameters(match[2])))
    else:
        raise HeaderError(f'cannot read "{statement}"')


def read_api(folder: Path) -> Api:
    api = Api()
    for header in sorted(folder.glob("*.h")):
        try:
            for statement in statements(header.read_text(encoding="utf-8")):
                add_statement(api, statement)
        except HeaderError as error:
            raise HeaderError(f"{header}: {error}") from None
    return api
