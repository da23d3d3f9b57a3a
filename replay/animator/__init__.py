"""The animator's JavaScript, style sheet and controls. `replay.page` joins them into one page."""
