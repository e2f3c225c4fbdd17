"""Finds the exported calls that no test of a language has made with success.

    calls.py tracer OUTPUT   writes a library which, when preloaded, appends the names of the calls
                             that succeeded to the file that WEFT_CALL_TRACE names
    calls.py check TRACE...  fails unless each of these files has all the names
"""

import sys
from pathlib import Path

from c_api import Function, read_api

HEADERS = Path(__file__).resolve().parents[2] / "capi/include/weft"

# What a call returns when it has done its work, if that is not WEFT_OK.
SUCCESS = {"weft_refuse": "result == WEFT_BAD_ARGUMENT", "weft_error_message": "*result != 0"}

OPENING = """#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <weft.h>

static struct { const char* name; void* original; int succeeded; } calls[] = {%s};
enum { count = sizeof calls / sizeof calls[0] };

__attribute__((constructor)) static void find_originals(void) {
  for (int i = 0; i < count; ++i) calls[i].original = dlsym(RTLD_NEXT, calls[i].name);
}

__attribute__((destructor)) static void append_names(void) {
  FILE* trace = fopen(getenv("WEFT_CALL_TRACE"), "a");
  setvbuf(trace, NULL, _IOLBF, BUFSIZ); /* Several tests may append at once. */
  for (int i = 0; i < count; ++i) {
    if (calls[i].succeeded) fprintf(trace, "%%s\\n", calls[i].name);
  }
  fclose(trace);
}
"""


def wrapper(index: int, function: Function) -> str:
    declared = ", ".join(item.declaration for item in function.parameters) or "void"
    passed = ", ".join(item.name for item in function.parameters)
    return f"""
{function.result.declaration}({declared}) {{
  __auto_type result = ((__typeof__({function.name})*)calls[{index}].original)({passed});
  if ({SUCCESS.get(function.name, "result == WEFT_OK")}) calls[{index}].succeeded = 1;
  return result;
}}
"""


def tracer(functions: list[Function]) -> str:
    table = ", ".join(f'{{"{function.name}"}}' for function in functions)
    return OPENING % table + "".join(wrapper(*numbered) for numbered in enumerate(functions))


def check(functions: list[Function], traces: list[Path]) -> int:
    status = 0
    for trace in traces:
        made = trace.read_text(encoding="utf-8").split()
        missing = [function.name for function in functions if function.name not in made]
        print(f"The {trace.stem} tests make {len(functions) - len(missing)} of the "
              f"{len(functions)} calls with success.")
        for name in missing:
            print(f"  Add one that calls {name}.")
            status = 1
    return status


def main() -> int:
    action, paths = sys.argv[1], [Path(name) for name in sys.argv[2:]]
    functions = read_api(HEADERS).functions
    if action == "check":
        return check(functions, paths)
    paths[0].write_text(tracer(functions), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
