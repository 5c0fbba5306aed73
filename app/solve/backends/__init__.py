"""What engines share to use HiGHS, CP-SAT and numba."""
