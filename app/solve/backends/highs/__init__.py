"""Linear and mixed-integer programs, and their solution by HiGHS."""
