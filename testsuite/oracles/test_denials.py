#!/usr/bin/env python3
"""A small unit of each family of generated programs."""
import sys

import campaign

sys.exit(campaign.main(["--programs=1", "--size=8", "--native", "--family=^(?!csmith)"]))
