"""What the compiled loops stand on: the Numba decorator, SIMD lanes and threads."""
