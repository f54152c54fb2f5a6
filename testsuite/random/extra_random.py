#!/usr/bin/env python3
"""A slice of the random campaign, with -m32 and on AArch64."""
import os
import sys

import campaign

sys.exit(campaign.run(campaign.FOREIGN, 80, int(os.environ.get("GAPPA_SEED", 1))))
