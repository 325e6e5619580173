"""Seeded random numbers for cases."""

import math
import random


class Draw(random.Random):
    """Its values have three digits, so that a case's keys are short and exact."""

    def between(self, low: float, high: float) -> float:
        """Even in the logarithm."""
        return float(f"{math.exp(self.uniform(math.log(low), math.log(high))):.3g}")

    def within(self, low: float, high: float) -> float:
        return float(f"{self.uniform(low, high):.3g}")
