"""The arguments that a Fortran 77 host passes to each call, and gets in each callback."""

from dataclasses import dataclass
from enum import Enum, auto

from c_api import Api, Function, HeaderError, Variable


class Role(Enum):
    HANDLE = auto()
    NUMBER = auto()
    ARRAY = auto()
    STRING = auto()
    PROCEDURE = auto()


@dataclass(frozen=True)
class Dummy:
    name: str
    role: Role
    base: str
    is_output: bool = False


@dataclass(frozen=True)
class External:
    name: str
    dummies: list[Dummy]


STATUS = Dummy("ierr", Role.NUMBER, "int", is_output=True)

# An external's name has one more, and old compilers take 31.
LONGEST_NAME = 30

# C cannot tell one number from an array. A pointer to anything but these is an array.
SCALAR_OUTPUTS = {"value", "major", "minor", "patch"}

# The elements of an array cannot be converted, since only the library knows how many there are.
ARRAY_TYPES = {"double": "REAL*8", "float": "REAL*4", "int64_t": "INTEGER*8", "int": "INTEGER*4"}
NUMBER_TYPES = {"double": "REAL*8", "int64_t": "INTEGER", "int": "INTEGER"}


def integers(names: str, is_output: bool = False) -> list[Dummy]:
    return [Dummy(name, Role.NUMBER, "int", is_output) for name in names.split()]


_NEW_CONTEXT = [*integers("isample"), Dummy("rsample", Role.NUMBER, "double"),
                Dummy("context", Role.HANDLE, "weft_context", is_output=True), STATUS]
_MAP = Dummy("map", Role.ARRAY, "default")

# The externals in f77/, by the C function that each stands for.
OWN_FORMS = {
    "weft_context_create_f": External("weftf_context_create", integers("comm") + _NEW_CONTEXT),
    "weft_context_create_serial": External("weftf_context_create_serial", _NEW_CONTEXT),
    "weft_destroy": External("weftf_destroy",
                             [Dummy("object", Role.HANDLE, "weft_object", True), STATUS]),
    "weft_error_message": External("weftf_error_message",
                                   [Dummy("message", Role.STRING, "char", True)]),
}
HPF_MAPS = [
    External("weftf_hpf_map", [Dummy("format", Role.STRING, "char"), *integers("m n ranks"),
                               Dummy("map", Role.ARRAY, "default", True), STATUS]),
    External("weftf_hpf_count", [_MAP, *integers("rank"), *integers("count ierr", True)]),
    External("weftf_hpf_to_local", [_MAP, *integers("global"), *integers("rank local ierr", True)]),
    External("weftf_hpf_to_global",
             [_MAP, *integers("rank local"), *integers("global ierr", True)]),
]


def is_user(parameter: Variable) -> bool:
    """The pointer that C hands on to callbacks. The externals keep the host's procedures in it."""
    return parameter.base == "void" and parameter.is_pointer


def is_string_output(parameter: Variable) -> bool:
    return parameter.base == "char" and parameter.is_pointer and not parameter.is_const


def string_capacities(function: Function) -> dict[str, str]:
    """The string that each capacity is for. A Fortran string brings its own length."""
    found = {}
    for before, parameter in zip([None, *function.parameters], function.parameters):
        if is_string_output(parameter):
            if before is None or not before.name.endswith("capacity"):
                raise HeaderError(f'{function.name}: "{parameter.name}" must follow its capacity')
            found[before.name] = parameter.name
    return found


def dummy(api: Api, parameter: Variable) -> Dummy:
    name, base = parameter.name, parameter.base
    is_scalar = not parameter.is_pointer or (name in SCALAR_OUTPUTS and not parameter.extent
                                             and not parameter.is_const)
    is_output = parameter.is_pointer and not parameter.is_const
    if api.is_handle(parameter):
        role = Role.HANDLE
    elif base in api.callbacks:
        role = Role.PROCEDURE
    elif base == "char" and parameter.is_pointer:
        role = Role.STRING
    elif base in NUMBER_TYPES and is_scalar:
        role = Role.NUMBER
    elif base in ARRAY_TYPES and parameter.is_pointer:
        role = Role.ARRAY
    else:
        raise HeaderError(f'the type "{base}" of "{name}" has no Fortran 77 form')
    return Dummy(name, role, base, is_output)


def external(api: Api, function: Function) -> External:
    if function.name in OWN_FORMS:
        return OWN_FORMS[function.name]
    if len(function.name) > LONGEST_NAME:
        raise HeaderError(f"{function.name} has more than {LONGEST_NAME} characters")
    capacities = string_capacities(function)
    passed = [dummy(api, parameter) for parameter in function.parameters
              if not is_user(parameter) and parameter.name not in capacities]
    return External(function.name.replace("weft_", "weftf_", 1), [*passed, STATUS])


def callback(api: Api, name: str) -> External:
    passed = [dummy(api, parameter) for parameter in api.callbacks[name] if not is_user(parameter)]
    if len(passed) != len(api.callbacks[name]) - 1:
        raise HeaderError(f'{name} must take one "void* user"')
    for item in passed:
        if item.role not in (Role.NUMBER, Role.ARRAY):
            raise HeaderError(f'{name}: "{item.name}" must be a number or an array')
    return External(name.replace("weft_", "weftf_", 1), [*passed, STATUS])


def externals(api: Api) -> list[External]:
    return [*(external(api, function) for function in api.functions), *HPF_MAPS]


def host_type(item: Dummy) -> str:
    """How a host declares it."""
    if item.role == Role.NUMBER:
        return NUMBER_TYPES[item.base]
    if item.role == Role.ARRAY:
        return "INTEGER" if item.base == "default" else ARRAY_TYPES[item.base]
    return {Role.HANDLE: "INTEGER*8", Role.STRING: "CHARACTER*(*)",
            Role.PROCEDURE: "EXTERNAL"}[item.role]
