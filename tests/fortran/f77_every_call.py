"""Writes a program that calls every external with null handles: f77_every_call.py OUTPUT

Each must compile against weftf_checked.h, link, and reach the C function of its own name.
"""

import sys
from pathlib import Path

from c_api import read_api
from f77_includes import fixed_form
from f77_signatures import Dummy, Role, external

FOLDER = Path(__file__).resolve().parent
ARRAYS = {"double": "R8", "float": "R4", "int64_t": "I8", "int": "I4"}
OPENING = [
    "PROGRAM EVERY", "INCLUDE 'weftf_checked.h'", "INTEGER*8 NULL, MADE, I8(36)",
    "INTEGER*4 I4(36)", "REAL*8 X, R8(36)", "REAL*4 R4(36)", "CHARACTER*8 WORD",
    "DATA NULL, MADE, I8, I4, N, X, R8, R4 /75*0, 37*0D0, 36*0E0/", "WORD = 'word'",
]


def actual(item: Dummy) -> str:
    if item.role == Role.HANDLE:
        return "MADE" if item.is_output else "NULL"
    if item.role == Role.NUMBER:
        return "X" if item.base == "double" else "N"
    if item.role == Role.ARRAY:
        return ARRAYS[item.base]
    return "WORD" if item.role == Role.STRING else "WEFTF_NULL_CALLBACK"


def main() -> None:
    api = read_api(FOLDER.parents[1] / "capi/include/weft")
    statements = list(OPENING)
    for function in api.functions:
        signature = external(api, function)
        name, actuals = signature.name.upper(), [actual(item) for item in signature.dummies[:-1]]
        if "NULL" in actuals and function.name != "weft_refuse":
            statements += [f"CALL {name}({', '.join(actuals)}, IERR)",
                           f"CALL FAILED(IERR, WEFT_BAD_HANDLE, '{function.name}:')"]
    lines = [line for statement in [*statements, "END"] for line in fixed_form(statement)]
    Path(sys.argv[1]).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
