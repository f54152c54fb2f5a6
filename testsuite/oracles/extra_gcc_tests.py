#!/usr/bin/env python3
"""A sample of GCC's execution tests."""
import sys

import torture

sys.exit(torture.main(["--sample=150"]))
