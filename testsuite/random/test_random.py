#!/usr/bin/env python3
"""A slice of the random campaign, on the host."""
import os
import sys

import campaign

sys.exit(campaign.run(campaign.HOST, 130, int(os.environ.get("GAPPA_SEED", 1))))
