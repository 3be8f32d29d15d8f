"""jupyter_kernel_test, which holds every message against the protocol's schemas."""

import unittest

import jupyter_kernel_test


class Alloy(jupyter_kernel_test.KernelTests):
    kernel_name = "alloy"
    language_name = "alloy"
    file_extension = ".als"

    completion_samples = [{"text": "abstrac", "matches": {"abstract"}}]
    complete_code_samples = ["sig A {}", "run { some univ } for 3"]
    incomplete_code_samples = ["sig A {", "pred p { some"]
    invalid_code_samples = ["sig A {} }"]
    code_generate_error = "run { some Nothing }"
    code_execute_result = [{"code": "plus[1, 2]", "result": "3"}]
    code_display_data = [{"code": "sig A {} run { some A }", "mime": "text/html"}]
    code_inspect_sample = "lone"


class Welcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "alloy"
    support_iopub_welcome = True


if __name__ == "__main__":
    unittest.main(verbosity=2)
