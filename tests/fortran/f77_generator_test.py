"""The generator gives a new C call its external, or says why it cannot."""

import unittest

import f77_externals
import f77_includes
from c_api import Api, HeaderError, add_statement, statements

TYPES = """typedef struct weft_pump_s* weft_pump;
typedef int (*weft_rate_callback)(int64_t n, double* rates, void* data);"""

REFUSED = {
    f"int weft_{'x' * 26}(weft_pump pump);": "more than 30 characters",
    "\n#define WEFT_FULL 3\n": "cannot see the macro WEFT_FULL",
    "int weft_pump_name(weft_pump pump, char* name);": "must follow its capacity",
    "int weft_pump_run(weft_pump pump, weft_rate_callback rate);": 'one "void\\* user"',
    "int weft_pump_run(weft_pump pump, void* data);": 'one "void\\* user"',
    "int weft_pump_run(weft_pump pump, long* steps);": "has no Fortran 77 form",
    "int weft_pump_set_rates(weft_pump pump, weft_rate_callback in, weft_rate_callback out, "
    "void* user);": "may keep only one callback",
}


def api_of(declarations: str) -> Api:
    api = Api()
    for statement in statements(TYPES + declarations):
        add_statement(api, statement)
    return api


class Generator(unittest.TestCase):
    def test_capacities_of_strings_and_user_pointers_are_left_out(self) -> None:
        api = api_of("int weft_pump_run(weft_pump pump, int64_t capacity, char* name, "
                     "void* data, weft_rate_callback rate, int64_t* ids, int64_t* value);")
        lines = [line.strip() for line in f77_includes.checked(api)]
        start = lines.index("SUBROUTINE WEFTF_PUMP_RUN(PUMP, NAME, RATE, IDS, VALUE, IERR)")
        self.assertEqual(lines[start + 1:start + 6], [
            "INTEGER*8 PUMP", "CHARACTER*(*) NAME", "EXTERNAL RATE", "INTEGER*8 IDS(*)",
            "INTEGER VALUE, IERR"])
        self.assertIn("!     SUBROUTINE WEFTF_RATE_CALLBACK(N, RATES, IERR)", lines)

    def test_an_array_is_never_taken_for_one_number(self) -> None:
        api = api_of("int weft_pump_get(weft_pump pump, int64_t value[3]);")
        self.assertIn("INTEGER*8 PUMP, VALUE(*)", map(str.strip, f77_includes.checked(api)))

    def test_the_longest_names_fit_both_forms(self) -> None:
        arrays = ", ".join(f"const double* {letter * 30}" for letter in "abcdefgh")
        api = api_of(f"int weft_{'x' * 25}(weft_pump pump, {arrays}, int64_t* value);")
        self.assertLessEqual(max(map(len, f77_includes.checked(api))), 72)
        self.assertLessEqual(max(map(len, f77_externals.calls(api))), 100)

    def test_what_has_no_safe_form_is_refused(self) -> None:
        for declaration, message in REFUSED.items():
            with self.subTest(declaration), self.assertRaisesRegex(HeaderError, message):
                f77_externals.calls(api_of(declaration))


if __name__ == "__main__":
    unittest.main()
