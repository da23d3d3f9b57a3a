"""The earliest and latest times at which each signal indication can end. Times are ticks."""
