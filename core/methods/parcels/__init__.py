"""Many parcels at once, which share what each has too few samples to tell."""
