#!/usr/bin/env python3
"""More generated programs, with Csmith and -m32, and some for the oldest compiler."""
import sys

import campaign

sys.exit(campaign.main(["--seed=2", "--programs=3000"]) |
         campaign.main(["--seed=3", "--programs=1", "--size=12", "--native", "--compiler=gcc-11"]))
