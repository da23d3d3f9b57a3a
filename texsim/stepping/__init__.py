"""The stepping API: one run that the user's own code watches and steers."""
