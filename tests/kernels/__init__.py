"""How the kernels are compiled and kept. What they compute is tested in tests/maths/."""

SMALLEST = "control.newton_step"  # the quickest to compile
