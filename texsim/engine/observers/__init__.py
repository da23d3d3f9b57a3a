"""What watches the vehicles and changes nothing: queues, detectors, frames, emissions."""
