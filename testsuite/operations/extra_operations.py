#!/usr/bin/env python3
"""Every target, and every operation that the plugin allows."""
import campaign
import settings

campaign.run(settings.HOST + settings.SHORT, 60, is_whole=True)
